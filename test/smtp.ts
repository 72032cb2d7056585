import { EventEmitter, once } from "node:events";
import type { AddressInfo } from "node:net";
import { simpleParser } from "mailparser";
import { SMTPServer } from "smtp-server";

export interface Mail {
  /** The envelope's recipients, in lower case. */
  to: string[];
  from: string;
  subject: string;
  text: string;
  html: string;
  /** The web addresses in the text, in order. */
  links: string[];
}

export type Mailbox = Awaited<ReturnType<typeof startMailbox>>;

/** A real SMTP server on a free loopback port, which keeps what it receives. */
export async function startMailbox() {
  const received: Mail[] = [];
  const read = new Set<Mail>();
  const arrivals = new EventEmitter().setMaxListeners(0);

  const server = new SMTPServer({
    authOptional: true,
    disabledCommands: ["STARTTLS"],
    disableReverseLookup: true,
    closeTimeout: 100,
    onData(stream, session, done) {
      simpleParser(stream).then(({ from, subject = "", text = "", html }) => {
        const to = session.envelope.rcptTo.map(({ address }) => address.toLowerCase());
        const links = text.match(/https?:\/\/[^\s<>"]+/g) ?? [];
        received.push({ to, from: from?.text ?? "", subject, text, html: html || "", links });
        arrivals.emit("mail");
        done();
      }, done);
    },
  });
  // A sender that is killed mid-conversation resets its connection.
  server.on("error", () => {});
  await once(server.listen(0, "127.0.0.1"), "listening");

  const all = (address: string) => received.filter((mail) => mail.to.includes(address.toLowerCase()));
  return {
    /** The value for SMTP_URL. */
    url: `smtp://127.0.0.1:${(server.server.address() as AddressInfo).port}`,
    /** Everything this address has been sent so far. */
    all,
    /** The oldest unread mail to this address, with a matching subject if one is given. Waits for it to arrive. */
    async next(address: string, subject = /(?:)/): Promise<Mail> {
      const signal = AbortSignal.timeout(15_000);
      for (;;) {
        const mail = all(address).find((mail) => !read.has(mail) && subject.test(mail.subject));
        if (mail) {
          read.add(mail);
          return mail;
        }
        await once(arrivals, "mail", { signal }).catch(() => {
          throw new Error(`No new mail reached ${address}.`);
        });
      }
    },
    close: () => new Promise<void>((resolve) => server.close(resolve)),
  };
}
