import { randomBytes } from "node:crypto";
import { mkdir, rename, writeFile } from "node:fs/promises";
import { isIP } from "node:net";
import path from "node:path";
import { createTransport, type SendMailOptions, type Transporter } from "nodemailer";
import type { Logger } from "pino";
import type { MailServer } from "@/db/schema";
import type { Config } from "@/lib/config";
import type { Outbound } from "@/lib/outbound/outbound";
import type { Vault } from "@/lib/vault";
import type { Message } from "./message";

/** Hands a message over at once. Operations call `queueMail`, which survives a server that is down. */
export interface Mailer {
  send(message: Message): Promise<void>;
  /** Through an organization's own server, in place of the instance's. */
  sendThrough(server: MailServer, message: Message): Promise<void>;
}

const TIMEOUTS = { connectionTimeout: 10_000, greetingTimeout: 10_000, socketTimeout: 30_000 };

function addressed(from: SendMailOptions["from"], message: Message): SendMailOptions {
  // As a string, a recipient would be parsed as a list.
  return { ...message, from, to: { name: "", address: message.to }, headers: { "Auto-Submitted": "auto-generated" } };
}

export function createMailer(config: Config, log: Logger, outbound: Outbound, vault: Vault): Mailer {
  return {
    ...instanceMailer(config, log),
    async sendThrough({ host, port, security, username, sealedPassword, fromName, fromAddress }, message) {
      const smtp = createTransport({
        ...TIMEOUTS,
        // The connection goes to the address that passed the check; the certificate must still be the name's.
        host: await outbound.resolve(host),
        tls: isIP(host) ? {} : { servername: host },
        port,
        secure: security === "tls",
        requireTLS: security === "starttls",
        ignoreTLS: security === "none",
        auth: sealedPassword ? { user: username, pass: await vault.open(sealedPassword) } : undefined,
      });
      await smtp.sendMail(addressed({ name: fromName, address: fromAddress }, message));
    },
  };
}

export function instanceTransport(url: string): Transporter {
  return createTransport({ ...TIMEOUTS, url });
}

function instanceMailer(config: Config, log: Logger): Pick<Mailer, "send"> {
  if (config.smtpUrl) {
    const smtp = instanceTransport(config.smtpUrl);
    return { send: async (message) => void (await smtp.sendMail(addressed(config.mailFrom, message))) };
  }

  const composer = createTransport({ streamTransport: true, newline: "windows" });
  const folder = path.join(config.dataDir, "mail");
  return {
    async send(message) {
      const composed = await composer.sendMail(addressed(config.mailFrom, message));
      const stamp = new Date().toISOString().replaceAll(":", "-");
      const file = path.join(folder, `${stamp}-${randomBytes(4).toString("hex")}.eml`);
      // The files hold live links, so only their owner may read them.
      await mkdir(folder, { recursive: true, mode: 0o700 });
      await writeFile(`${file}.part`, composed.message, { mode: 0o600 });
      await rename(`${file}.part`, file);
      log.info(`SMTP_URL is not set, so the mail to ${message.to} was written to ${file}`);
    },
  };
}
