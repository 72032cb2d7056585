import { randomBytes, randomUUID } from "node:crypto";
import { exportJWK, generateKeyPair, SignJWT } from "jose";

const envelope = { status: "ok", msg: "", sub: "", name: "", data: null, data2: null, data3: null };
export const ok = (data = null, data2 = null, data3 = null) => ({ ...envelope, data, data2, data3 });
export const error = (msg: string) => ({ ...envelope, status: "error", msg });

const KID = "cert-built-in";
const hex = (bytes: number) => randomBytes(bytes).toString("hex");
const item = (name: string, rule = "None", visible = true) => ({ name, visible, required: visible, rule });

function provider(name: string, category: string, type: string) {
  const provider = { owner: "admin", name, displayName: type, category, type, clientSecret: "***", customLogo: "" };
  return { name, canSignUp: true, canSignIn: true, canUnlink: true, rule: "None", provider };
}

/** What the stand-in knows. A test may change `app`, `overrides` and any user. */
export async function createState({ issuer, redirectUri = undefined }) {
  const { publicKey, privateKey } = await generateKeyPair("RS256");
  const [organization, application, clientId, clientSecret] = ["acme", "portal", hex(10), hex(20)];
  const users = [];
  const mails = [];
  const grants = new Map();
  const find = (typed) => users.find(({ name, email }) => typed && (name === typed || email === typed.toLowerCase()));

  return {
    ...{ issuer, redirectUri, organization, application, clientId, clientSecret, users, mails, grants, find },
    jwks: { keys: [{ ...(await exportJWK(publicKey)), kid: KID, use: "sig", alg: "RS256" }] },
    /** Replies by path, in place of the usual ones. */
    overrides: {},
    app: {
      ...{ owner: "admin", name: application, displayName: "Acme", logo: "", organization, clientId },
      ...{ clientSecret: "***", enablePassword: true, enableSignUp: true, disableSignin: false },
      organizationObj: { owner: "admin", name: organization, masterPassword: "***" },
      providers: [provider("provider_github", "OAuth", "GitHub"), provider("provider_mail", "Email", "Default")],
      signinMethods: [{ name: "Password", displayName: "Password", rule: "All" }],
      signinItems: [{ name: "Forgot password?", visible: true }],
      signupItems: [
        ...[item("ID", "Random", false), item("Username"), item("Display name"), item("Password")],
        ...[item("Email", "Normal"), item("Phone", "None", false)],
      ],
    },

    /**
     * Besides Casdoor's fields: `passcode` and `recoveryCode` for a second factor, `unfinished` ("RequiredMfa",
     * "RequiredUpdatePassword" or "consent"), and `claims` to lay over the user's tokens.
     */
    addUser(name: string, fields = {}) {
      const user = { id: randomUUID(), name, displayName: name, email: `${name}@example.com`, emailVerified: true };
      users.push(Object.assign(user, fields));
      return user;
    },

    /** The last code mailed to an address. */
    codeFor: (address: string): string => mails.findLast(({ to }) => to === address)?.code,

    issueCode(user, challenge) {
      const code = hex(10);
      grants.set(code, { user, challenge });
      return code;
    },

    sign(user, tokenType: string) {
      const { id, name, displayName, email, emailVerified, avatar = "", phone = "", groups = null } = user;
      const now = Math.floor(Date.now() / 1000);
      return new SignJWT({
        ...{ owner: organization, name, id, type: "normal-user", displayName, avatar, email, phone, groups },
        ...{
          email_verified: emailVerified,
          password: "",
          passwordSalt: hex(10),
          totpSecret: "",
          roles: [],
          address: [],
        },
        ...{ iss: issuer, sub: id, aud: [clientId], azp: clientId, exp: now + 3600, nbf: now, iat: now },
        ...{ jti: `admin/${randomUUID()}`, nonce: "", scope: "openid profile email", tokenType },
        ...user.claims,
      })
        .setProtectedHeader({ alg: "RS256", kid: KID, typ: "JWT" })
        .sign(privateKey);
    },
  };
}
