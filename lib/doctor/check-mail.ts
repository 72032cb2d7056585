import type { Config } from "@/lib/config";
import { errorCode } from "@/lib/instance/startup-error";
import { instanceTransport } from "@/lib/mail/mailer";
import { fine, problem, reasonFor, warning, type Finding } from "./finding";

/** Connects and signs in as the mailer does, and sends nothing. */
export async function* checkMail({ smtpUrl, mailFrom }: Config): AsyncGenerator<Finding> {
  if (!smtpUrl) {
    yield warning("Mail is written to the data folder, so nobody receives a reset link; set SMTP_URL.");
    return;
  }
  const { host } = new URL(smtpUrl);
  try {
    await instanceTransport(smtpUrl).verify();
    yield fine(`${host} accepts the connection.`);
  } catch (error) {
    // The server's own words about a credential may repeat it.
    yield problem(
      errorCode(error) === "EAUTH"
        ? `${host} refuses the user or password; correct them in SMTP_URL, with special characters percent-encoded.`
        : `${host} cannot be used (${reasonFor(error)}); check SMTP_URL: port 465 needs smtps://, and others smtp://.`,
    );
  }
  if (/@localhost>?$/.test(mailFrom)) {
    yield warning("The sender is at localhost, which most mail servers refuse; set MAIL_FROM.");
  }
}
