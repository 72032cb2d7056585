import { randomInt } from "node:crypto";
import { error, ok } from "./state";

const mask = (address: string) => address.replace(/(?<=[^@.])[^@.](?=[^@.]+[@.])/g, "*");

/** The calls that a portal makes. Failures are prose with HTTP 200, and unfinished sign-ins say "ok". */
export function portalRoutes(state) {
  const { app, find, mails, organization } = state;
  const missing = (name) => error(`The user: ${organization}/${name} doesn't exist`);
  const visible = (name) => app.signupItems.find((item) => item.name === name && item.visible);

  function checkClient({ clientId, redirectUri }) {
    if (clientId !== state.clientId) return error("Invalid client_id");
    if (state.redirectUri && redirectUri !== state.redirectUri) {
      return error(`Redirect URI: ${redirectUri} doesn't exist in the allowed Redirect URI list`);
    }
  }

  function spendCode(address, code) {
    const mail = mails.findLast(({ to, used }) => to === address && !used);
    if (!mail) return error("The verification code has not been sent yet!");
    if (mail.code !== code) return error("Wrong verification code!");
    mail.used = true;
  }

  function admit(user, type, query) {
    if (user.unfinished === "RequiredMfa") return ok("RequiredMfa");
    if (user.unfinished === "RequiredUpdatePassword") return ok("RequiredUpdatePassword", null, true);
    if (type !== "code") return ok(`${organization}/${user.name}`);
    if (user.unfinished === "consent") return ok({ required: true });
    return checkClient(query) ?? ok(state.issueCode(user, query.code_challenge), null, false);
  }

  function secondFactor({ json, query, session }) {
    const user = session.awaitingFactor;
    if (!user) return error("Unknown authentication type (not password or provider), form = " + JSON.stringify(json));
    if (json.passcode && (json.mfaType !== "app" || json.passcode !== user.passcode))
      return error("totp passcode error");
    if (!json.passcode && (!json.recoveryCode || json.recoveryCode !== user.recoveryCode)) {
      return error("recovery code not found");
    }
    delete session.awaitingFactor;
    return admit(user, json.type, query);
  }

  return {
    "GET /api/get-app-login": ({ query }) => checkClient(query) ?? ok(app),

    "POST /api/login"({ json, query, session }) {
      if (!json.username) return secondFactor({ json, query, session });
      const user = json.organization === organization && find(json.username);
      if (!user) return missing(json.username);
      if (user.isForbidden) return error("The user is forbidden to sign in, please contact the administrator");
      if (user.signinWrongTimes >= 5) {
        return error(
          "You have entered the wrong password or code too many times, please wait for 15 minutes and try again",
        );
      }
      if (json.password !== user.password) {
        user.signinWrongTimes = (user.signinWrongTimes ?? 0) + 1;
        return error(`password or code is incorrect, you have ${5 - user.signinWrongTimes} remaining chances`);
      }
      user.signinWrongTimes = 0;
      if (!user.passcode) return admit(user, json.type, query);
      session.awaitingFactor = user;
      const factor = { enabled: true, isPreferred: true, mfaType: "app", secret: "", countryCode: "" };
      return ok("NextMfa", [{ ...factor, mfaRememberInHours: 12 }]);
    },

    "POST /api/signup"({ json, query }) {
      const { email, password, name: displayName } = json;
      if (!app.enableSignUp) return error("The application does not allow to sign up new account");
      const name = visible("Username") ? (json.username ?? "") : email;
      if (name.length < 2) return error("Username must have at least 2 characters");
      if (visible("Username") && name.includes("@")) return error("Username cannot be an email address");
      if (visible("Username") && find(name)) return error("Username already exists");
      if (find(email)) return error("Email already exists");
      if (visible("Display name")?.required && !displayName) return error("DisplayName cannot be blank");
      const emailVerified = Boolean(visible("Email")) && visible("Email").rule !== "No verification";
      const refused = emailVerified && spendCode(email, json.emailCode);
      if (refused) return refused;
      const user = state.addUser(name, { email, password, displayName, emailVerified });
      return admit(user, query.clientId && query.responseType, query);
    },

    "POST /api/send-verification-code"({ form }) {
      const absent = ["type", "dest", "captchaType", "applicationId"].find((name) => !form[name]);
      if (absent) return error(`Missing parameter: ${absent}.`);
      if (form.applicationId !== `admin/${app.name}`)
        return error(`The application: ${form.applicationId} does not exist`);
      const to = form.method === "forget" ? find(form.checkUser || form.dest)?.email : form.dest;
      if (!to) return error("the user does not exist, please sign up first");
      if (mails.some((mail) => mail.to === to && !mail.used && Date.now() - mail.at < 60_000)) {
        return error("you can only send one code in 60s");
      }
      mails.push({ to, method: form.method, code: String(randomInt(100_000, 1_000_000)), at: Date.now() });
      return ok();
    },

    "GET /api/get-email-and-phone"({ query: { username } }) {
      const user = find(username);
      if (!user) return missing(username);
      const byName = user.name === username;
      return ok(
        { name: user.name, email: byName ? mask(user.email) : user.email, phone: "" },
        byName ? "username" : "email",
      );
    },

    "POST /api/verify-code"({ json, session }) {
      const user = find(json.name || json.username);
      if (!user) return missing(json.username);
      const refused = spendCode(user.email, json.code);
      if (!refused) session.verified = { user, code: json.code };
      return refused ?? ok();
    },

    "POST /api/set-password"({ form, session }) {
      const user = form.userOwner === organization && find(form.userName);
      if (form.newPassword.includes(" ")) return error("New password cannot contain blank space.");
      if (session.verified?.user !== user || session.verified.code !== form.code) return error("Missing parameter");
      if (form.newPassword === user.password)
        return error("The new password must be different from your current password");
      delete session.verified;
      user.password = form.newPassword;
      return ok();
    },
  };
}
