import { randomBytes } from "node:crypto";
import { mkdir, rename, writeFile } from "node:fs/promises";
import path from "node:path";
import { createTransport } from "nodemailer";
import type { Logger } from "pino";
import type { Config } from "@/lib/config";
import type { Message } from "./message";

/** Hands a message over at once. Operations call `queueMail`, which survives a server that is down. */
export interface Mailer {
  send(message: Message): Promise<void>;
}

const TIMEOUTS = { connectionTimeout: 10_000, greetingTimeout: 10_000, socketTimeout: 30_000 };

export function createMailer(config: Config, log: Logger): Mailer {
  const defaults = { from: config.mailFrom, headers: { "Auto-Submitted": "auto-generated" } };
  // As a string, a recipient would be parsed as a list.
  const addressed = (message: Message) => ({ ...defaults, ...message, to: { name: "", address: message.to } });

  if (config.smtpUrl) {
    const smtp = createTransport({ ...TIMEOUTS, url: config.smtpUrl });
    return { send: async (message) => void (await smtp.sendMail(addressed(message))) };
  }

  const composer = createTransport({ streamTransport: true, newline: "windows" });
  const folder = path.join(config.dataDir, "mail");
  return {
    async send(message) {
      const composed = await composer.sendMail(addressed(message));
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
