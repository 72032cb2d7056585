// Fills an instance, and saves it as this version's fixture: node --import tsx test/releases/make.ts
import { writeFile } from "node:fs/promises";
import path from "node:path";
import { backUp } from "@/db/backup/back-up";
import { addDemo } from "@/lib/demo/add-demo";
import { checkSecret } from "@/lib/instance/check-secret";
import { queueMail } from "@/lib/mail/queue-mail";
import manifest from "@/package.json";
import { addAuthenticator } from "../factors";
import startDatabase from "../global-setup";
import { openOidc } from "../oidc";
import { PASSWORD, withOwner } from "../portal";

/** Resolves to what the test must know to use the instance. */
async function fill(instance) {
  const { ctx, org, call } = instance;
  await checkSecret(ctx);
  await addDemo(ctx);

  const app = await instance.addClient({ apiAccess: "manage" });
  for (const [route, body] of Object.entries({
    "add-webhook": { name: "crm", url: "https://crm.example/hook", events: ["add-role"] },
    "add-role": { name: "buyer" },
  })) {
    const { status, msg } = await call(app, `/api/${route}`, { owner: org.name, ...body });
    if (status !== "ok") throw new Error(`${route}: ${msg}`);
  }

  const user = await instance.addUser(org, "zoe", { password: PASSWORD, displayName: "Zoë 陈" });
  const tokens = await instance.signIn(app, user, { scope: "openid profile offline_access", prompt: "consent" });
  const authenticator = await addAuthenticator(ctx, user);
  await queueMail(ctx, ctx.db, { to: user.email, subject: "Still waiting", body: "Queued at backup.", note: "" });

  return {
    madeAt: ctx.now(),
    url: instance.url,
    app: { name: app.name, headers: app.headers },
    user: { password: PASSWORD, headers: user.headers },
    authenticator: { secret: authenticator.secret, recoveryCode: authenticator.recoveryCodes[0] },
    tokens: { access: tokens.access_token, refresh: tokens.refresh_token },
    events: (await instance.events()).length,
  };
}

const saveAs = (extension, content) =>
  writeFile(path.join(import.meta.dirname, `${manifest.version}.${extension}`), content);

const stopDatabase = await startDatabase();
try {
  const instance = await openOidc(withOwner);
  try {
    const { pool, config } = instance.ctx;
    const facts = await fill(instance);
    await backUp(pool, config.packageRoot, (bytes) => saveAs("backup", bytes));
    await saveAs("json", `${JSON.stringify(facts, null, 2)}\n`);
  } finally {
    await instance.close();
  }
} finally {
  await stopDatabase();
}
