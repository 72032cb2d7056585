# Two nodes on one PostgreSQL, behind a proxy that takes turns between them. See docs/installing.md.
name: gatehouse

x-node: &node
  build: .
  init: true
  restart: unless-stopped
  stop_grace_period: 1m
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  depends_on:
    postgres:
      condition: service_healthy
  environment:
    DATABASE_URL: postgres://gatehouse:${POSTGRES_PASSWORD:?put one in .env, from openssl rand -hex 32}@postgres/gatehouse
    GATEHOUSE_SECRET: ${GATEHOUSE_SECRET:?put one in .env, from openssl rand -hex 32}
    GATEHOUSE_URL: ${GATEHOUSE_URL:-http://localhost:3000}
    GATEHOUSE_ADMIN_EMAIL: ${GATEHOUSE_ADMIN_EMAIL:-}
    GATEHOUSE_ADMIN_PASSWORD: ${GATEHOUSE_ADMIN_PASSWORD:-}
    # The nodes publish no port, so only this file's network reaches them.
    GATEHOUSE_TRUST_PROXY: private
    SMTP_URL: ${SMTP_URL:-}
    MAIL_FROM: ${MAIL_FROM:-}

services:
  node-1: *node
  node-2: *node

  postgres:
    image: postgres:18
    restart: unless-stopped
    environment:
      POSTGRES_USER: gatehouse
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD}
    volumes:
      - postgres:/var/lib/postgresql
    healthcheck:
      # Over TCP, because the server that sets up a new database listens only on a socket.
      test: [CMD, pg_isready, --host=127.0.0.1, --username=gatehouse]
      interval: 2s
      retries: 30

  proxy:
    image: caddy:2
    restart: unless-stopped
    configs:
      - source: proxy
        target: /etc/caddy/Caddyfile
    depends_on: [node-1, node-2]
    ports:
      - 127.0.0.1:3000:3000

configs:
  proxy:
    content: |
      :3000 {
        reverse_proxy node-1:3000 node-2:3000 {
          lb_policy round_robin
          lb_try_duration 5s
          health_uri /api/health
          health_interval 2s
        }
      }

volumes:
  postgres:
