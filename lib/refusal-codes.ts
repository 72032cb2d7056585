export interface RefusalEntry {
  /** Names the cause and the fix. A refusal may replace it with one that names the value at fault. */
  message: string;
  /** The API's HTTP status. Domain refusals keep 200, because Casdoor's SDKs throw on anything else. */
  status?: 400 | 401 | 403 | 404 | 413 | 429 | 500 | 503;
}

/** Every way Gatehouse says no. Programs depend on the codes, so they never change. */
export const refusalCodes = {
  "access.denied": { status: 403, message: "You do not have the right to do this. Ask an admin for it." },
  "access.outranked": { status: 403, message: "That takes rights you do not hold yourself. Ask someone who does." },

  "account.already_linked": { message: "That account is linked to another user. Unlink it there first." },
  "account.has_password": { message: "Your account has a password already. Reload the page to change it." },
  "account.kept_elsewhere": { message: "Your organization's identity server keeps your account. Change it there." },
  "account.same_email": { message: "This is your address already. Enter a different one." },
  "account.last_way_in": { message: "This is your only way to sign in. Set a password or link another account first." },
  "account.link_required": { message: "An account with this address exists. Sign in to it, then link the provider." },
  "account.not_linked": { message: "The account is not linked to this provider. It may just have been unlinked." },
  "account.outside_groups": { message: "You are not in a group that may sign in here. Ask an admin to add you." },
  "account.provider_closed": { message: "This provider cannot be used to sign in here. Choose another way." },
  "account.provider_linked": { message: "You have linked another account of this provider. Unlink that one first." },
  "account.stale_sign_in": { message: "This needs a recent sign-in. Sign in again, then try once more." },
  "account.unlink_forbidden": { message: "Your organization does not let you unlink this provider. Ask an admin." },
  "account.no_email": { message: "Your account has no email address. Ask an admin to add one." },
  "account.wrong_password": { message: "Your current password is incorrect." },

  "adapter.in_use": { message: "An enforcer uses this adapter. Delete the enforcer first." },
  "adapter.name_taken": { message: "An adapter with this name exists. Choose another name." },
  "adapter.not_found": { message: "There is no such adapter. Check its name." },
  "adapter.taken": { message: "Another enforcer has this adapter, and rules cannot be shared. Add a new adapter." },

  "application.built_in": { message: "The portal's own application cannot be renamed, deleted or closed to sign-in." },
  "application.claim_taken": { message: "The application has a claim with this name. Choose another, or edit it." },
  "application.client_id_taken": { message: "Another application has this client id. Choose another." },
  "application.moved": { message: "An application cannot move to another organization. Add a new one there." },
  "application.name_taken": { message: "An application with this name exists. Choose another name." },
  "application.not_found": { message: "There is no such application. Check its name." },
  "application.public_grant": { message: "A public client has no secret, so it cannot use client credentials." },
  "application.public_secret": { message: "A public client has no secret. Make it confidential first." },
  "application.unknown_key": { message: "The application's organization has no such signing key. Choose another." },

  "auth.cross_origin": { status: 403, message: "A session cookie works only from Gatehouse's own pages." },
  "auth.invalid": { status: 401, message: "The credential is wrong or has ended. Check it, or get a new one." },
  "auth.required": { status: 401, message: "Sign in, or send an application's client id and secret." },

  "code.incorrect": { message: "The code is wrong, used or expired. Check it, or ask for a new one." },
  "code.unverified": { message: "Call verify-code first, then send the same code with the cookie that it set." },
  "factor.enrolled": { message: "An authenticator app is set up already. Remove it before you add another." },
  "factor.no_authenticator": { message: "This account has no authenticator app. Use another way, or set one up." },
  "factor.own_reset": { message: "You cannot reset your own factors. Change them on your account page." },
  "factor.no_setup": { message: "This setup has expired, or no code has proven it. Start again." },
  "factor.none": { message: "Recovery codes stand in for a second step. Add an authenticator app or passkey first." },
  "factor.used_code": { message: "This code was used already. Wait for your app to show the next one." },
  "factor.wrong_code": { message: "The code is incorrect. Enter the six digits that your app shows now." },
  "factor.wrong_recovery_code": { message: "This recovery code is incorrect or was used already. Try another." },

  "decision.batch_too_large": { status: 413, message: "A batch holds at most 10,000 requests. Send several." },

  "delivery.not_found": { message: "There is no such delivery. It may have been pruned." },

  "event.not_found": { message: "There is no such event in the audit log." },

  "forward.bad_path": { status: 403, message: "Servers disagree on what this path means. Check the address." },
  "forward.declined": { status: 403, message: "The sign-in was cancelled. Open the site again to start over." },
  "forward.portal_host": {
    status: 403,
    message: "This site has the portal's host name. An admin must give it its own.",
  },
  "forward.sign_in": { status: 401, message: "Open the site in a browser to sign in, or send a Bearer token." },
  "forward.trip_failed": {
    status: 403,
    message: "The sign-in did not finish. Allow cookies, and open the site again.",
  },
  "forward.wrong_token": { status: 401, message: "Send a user's access token that was issued to this application." },

  "iam.bad_reply": { status: 503, message: "The identity server's answer makes no sense. Ask an admin to check it." },
  "iam.bad_token": { message: "The identity server's token is not valid. Ask an admin to check the IAM settings." },
  "iam.code_refused": { message: "This sign-in has expired or was already used. Start again." },
  "iam.code_sent": { message: "A code was sent less than a minute ago. Use that one, or wait and ask again." },
  "iam.misconfigured": { message: "The identity server refuses this portal's client id or secret. Tell an admin." },
  "iam.other_organization": { message: "That account belongs to another organization. Use one of this one's." },
  "iam.refused": { message: "The identity server refused the request. Check what you entered." },
  "iam.timeout": { status: 503, message: "The identity server did not answer in time. Try again in a moment." },
  "iam.unreachable": { status: 503, message: "The identity server cannot be reached. Try again in a moment." },

  "iam.address_too_long": { message: "The address to return to is too long. Sign in first, then open it again." },
  "iam.built_in_only": { message: "Only applications of the built-in organization sign in here. Tell an admin." },
  "iam.handover_denied": { message: "The sign-in was cancelled or denied at the identity server." },
  "iam.handover_failed": { message: "The identity server could not sign you in. Try again, or tell an admin." },
  "iam.handover_unknown": { message: "This sign-in has expired, was already used, or began in another browser." },
  "iam.keeps_passwords": { message: "Passwords are kept by the identity server, so none can be set here." },
  "iam.unfinished": { message: "This sign-in needs a further step. Sign in with a browser." },

  "import.invalid": { status: 400, message: "The file cannot be imported." },
  "import.too_large": { status: 413, message: "The file is larger than 200 MB. Split it, and import each part." },

  "input.invalid": { status: 400, message: "The request is not valid." },
  "input.too_large": { status: 413, message: "The request is larger than 1 MB. Send less at a time." },

  "job.file_gone": { message: "The file is no longer kept. Start again." },
  "job.interrupted": { message: "The server stopped before the job finished. Check what was done, and start again." },
  "job.no_file": { message: "This job has no file to download." },
  "job.not_found": { message: "There is no such job. Jobs are kept for a day." },
  "job.starter_gone": { message: "The account that started this job has been disabled or deleted." },
  "job.too_many_files": {
    status: 429,
    message: "You have 2 GB of files waiting. Each goes after two hours; try then.",
  },

  "key.default": { message: "This is the organization's default key. Make another key the default first." },
  "key.in_use": { message: "An application signs with this key. Give it another key first." },
  "key.invalid": { message: "The key cannot be used. Check its PEM text." },
  "key.kid_taken": { message: "Another key has this key id. Leave the id out, or choose another." },
  "key.name_taken": { message: "A signing key with this name exists. Choose another name." },
  "key.not_found": { message: "There is no such signing key. Check its name." },
  "key.owners_only": { status: 403, message: "Only an owner may supply a private key. Leave it out to generate one." },
  "key.rotating": { message: "A new certificate is already waiting to take over. Cancel that rotation first." },
  "key.signing": { message: "This certificate is signing tokens. Rotate the key first." },

  "link.expired": { message: "This link has expired. Ask for a new one." },
  "link.invalid": { message: "This link is incomplete or no longer valid. Ask for a new one." },
  "link.other_account": { message: "This link is for another account. Sign out, then open it again." },
  "link.used": { message: "This link has already been used. Ask for a new one if you still need it." },

  "list.too_long": { message: "The list is too long for one reply. Page through it with p and pageSize." },

  "logout.invalid_hint": {
    status: 400,
    message: "The token was not issued to this application by Gatehouse. Check it.",
  },
  "logout.unregistered_address": { message: "Signed out, but the address to return to is not registered. Add it." },

  "metrics.off": { status: 404, message: "Metrics are off. Set GATEHOUSE_METRICS_TOKEN to switch them on." },
  "metrics.wrong_token": { status: 401, message: "Send the value of GATEHOUSE_METRICS_TOKEN as a Bearer token." },

  "model.breaks_rules": { message: "The model would not fit its rules or permissions. Change those first." },
  "model.in_use": { message: "A rule set or a permission uses this model. Delete or move it first." },
  "model.invalid": { message: "The model is not valid. Check its text." },
  "model.name_taken": { message: "A model with this name exists. Choose another name." },
  "model.static": { message: "This model comes from a file in the policy folder. Change the file instead." },
  "model.not_found": { message: "There is no such model. Check its name." },

  "oauth.no_code": { message: 'Use the response type "code", with an application that has that grant type.' },
  "oauth.redirect_mismatch": { message: "The redirect URI is not one of this application's. Register it exactly." },
  "oauth.consent_required": { message: "This application asks for consent. Sign in to it through the browser first." },
  "oauth.device_code": { message: "This code is wrong, used or expired. Check it, or start again on the device." },
  "oauth.other_organization": {
    message: "This application belongs to another organization. Use an account of that one.",
  },
  "oauth.outside_groups": {
    message: "You are not in a group or role that this application requires. Ask an admin to add you.",
  },
  "oauth.pkce": { message: "Send a PKCE code_challenge, with S256 as the code_challenge_method." },

  "mail_server.exists": { message: "The organization has a mail server already. Change or remove that one." },
  "mail_server.failed": { message: "The mail server did not take the mail. Check its settings." },
  "mail_server.not_found": { message: "The organization has no mail server of its own. Add one first." },
  "mail_server.password_needed": { message: "Enter the password again: it is not sent anywhere it was not meant for." },

  "organization.built_in": { message: "The built-in organization cannot be renamed or deleted." },
  "organization.has_owner": { message: "An owner belongs to this organization. Remove their owner role first." },
  "organization.name_taken": { message: "An organization with this name exists. Choose another name." },
  "organization.not_found": { message: "There is no such organization. Check its name." },

  "outbound.blocked": { message: "That address is not public. Add its range to GATEHOUSE_OUTBOUND_ALLOW." },
  "outbound.invalid_address": { message: "Use an http:// or https:// address, with no username or password in it." },
  "outbound.redirected": { message: "The server answered with a redirect. Use the final address." },
  "outbound.timeout": { message: "The server did not answer in time." },
  "outbound.too_large": { message: "The server's answer is too large." },
  "outbound.unreachable": { message: "The connection failed. Check the address, and that its server is running." },

  "revision.not_found": { message: "There is no such revision. Choose one from the policy's history." },
  "revision.overtaken": {
    message: "The policy has changed meanwhile. Look at what the restore would do now, and try again.",
  },
  "revision.blocked": {
    message:
      "That revision conflicts with a model or rule set that comes from a file. Put the file back as it was first.",
  },
  "policy.behind": { status: 503, message: "The policy has not reached minRevision. Check the number, or try again." },
  "policy.stale": { status: 503, message: "Gatehouse cannot confirm that its policy is current. Try again shortly." },

  "portal.not_found": { message: "There is no such application. Check its name." },
  "portal.wrong_organization": { message: "That application belongs to another organization. Name one of your own." },

  "passkey.expired": { message: "The passkey request has expired or was answered already. Try again." },
  "passkey.invalid": { message: "The passkey could not be verified. Try again, or use another." },
  "passkey.not_found": { message: "There is no such passkey. It may just have been removed." },
  "passkey.not_offered": { message: "This application does not accept a passkey by itself. Sign in another way." },
  "passkey.registered": { message: "This passkey is registered already. Use another device or security key." },
  "passkey.second_step_only": { message: "This passkey serves only as a second step. Sign in another way first." },
  "passkey.too_many": { message: "You have as many passkeys as an account can. Remove one first." },
  "passkey.unavailable": { message: "Passkeys need HTTPS and a domain name. Ask an admin to check GATEHOUSE_URL." },
  "passkey.unknown": { message: "This passkey is not registered here, or was removed. Use another way." },
  "password.breaks_rules": { message: "This password does not meet the organization's rules." },
  "password.common": { message: "This password is one of the first that attackers try. Choose a less common one." },

  "permission.misfit": { message: "The permission does not fit its model. Change it, or choose another model." },
  "permission.name_taken": { message: "A permission with this name exists. Choose another name." },
  "permission.not_found": { message: "There is no such permission. Check its name." },
  "permission.too_large": { message: "The permission would make too many rules. Use a role, or split it." },

  "policy_test.broken": { message: "This change breaks a policy test. Correct it, or save it with an override." },
  "policy_test.name_taken": { message: "A test with this name exists. Choose another name." },
  "policy_test.not_found": { message: "There is no such test. Someone may have deleted it." },
  "policy_test.too_many": { message: "An organization keeps at most 1,000 tests. Delete some first." },

  "preview.large": { message: "This change reaches too many users or rules to preview at once. Run it as a job." },
  "provider.incomplete": { message: "This provider has no client id or secret yet. Ask an admin to enter them." },
  "provider.name_taken": { message: "A provider with this name exists. Choose another." },
  "provider.needs_https": { message: "A provider's addresses must use https." },
  "provider.no_account_id": { message: "The provider sent no account id. Ask an admin to choose the claim for it." },
  "provider.not_found": { message: "There is no such provider. Check its name." },
  "provider.secret_needed": {
    message: "Enter the client secret again: the stored one is never sent to a new address.",
  },
  "provider.unsupported": { message: "This kind of provider is not supported." },

  "record.changed": { message: "Someone changed this after you opened it. Reload the page and edit it again." },

  "recovery.no_owner": {
    message: "No enabled owner has an address. If there is no owner, start Gatehouse for a setup link.",
  },

  "reference.unknown": { message: "This names something that is not in the organization. Check the name." },

  "group.cycle": { message: "A group cannot be inside itself or one of its subgroups. Choose another parent." },
  "group.has_subgroups": { message: "This group has subgroups. Move or delete them first." },
  "group.name_taken": { message: "A group with this name exists. Choose another name." },
  "group.not_found": { message: "There is no such group. Check its name." },
  "group.too_deep": { message: "This would nest groups more than 20 deep. Choose a parent nearer the top." },

  "invitation.code_taken": { message: "Another invitation has this code. Choose another code." },
  "invitation.expired": { message: "This invitation has expired. Ask for a new one." },
  "invitation.name_taken": { message: "An invitation with this name exists. Choose another name." },
  "invitation.no_sign_up": {
    message: "Sign-up is closed, so the link would not work. Set the application's sign-up to “By invitation” first.",
  },
  "invitation.not_found": { message: "There is no such invitation. Check its name." },
  "invitation.other_person": { message: "This invitation is for someone else. Ask for one of your own." },
  "invitation.outranked": {
    status: 403,
    message: "This invitation gives groups or roles that you cannot assign. Ask an admin.",
  },
  "invitation.required": { message: "Sign-up is by invitation. Open the link you were sent, or ask an admin for one." },
  "invitation.suspended": { message: "This invitation has been withdrawn. Ask for a new one." },
  "invitation.unknown": {
    message: "This invitation code is not valid here. Check it, or use the newest mail you were sent.",
  },
  "invitation.used": {
    message: "This invitation has been used up. Sign in if you have an account, or ask for a new one.",
  },

  "role.name_taken": { message: "A role with this name exists. Choose another name." },
  "role.not_found": { message: "There is no such role. Check its name." },
  "role.too_deep": { message: "This would chain more than 10 roles, and decisions follow only 10. Shorten the chain." },

  "rule.empty_file": { status: 400, message: "The file has no rules, so replacing would remove them all. Check it." },
  "rule.exists": { message: "The set already has this rule." },
  "rule.file_too_large": { status: 413, message: "The file is larger than 200 MB. Import it in parts." },
  "rule.inactive": { message: "The set has this rule, switched off. Switch it on in the console, or remove it first." },
  "rule.invalid": { status: 400, message: "The rule does not fit the model." },
  "rule.not_found": { message: "The set has no such rule. Someone may have replaced or removed it." },
  "rule.static": { message: "This rule comes from a file in GATEHOUSE_POLICY_DIR. Change it there." },
  "rule.too_many": { status: 413, message: "A rule set holds at most 2 million rules. Split it into several." },

  "rule_set.not_found": { message: "There is no such rule set. Check its name." },

  "route.not_found": { status: 404, message: "There is no such route. Check the method and the path." },
  "route.unsupported": { message: "This part of Casdoor's API is not supported." },

  "rule_set.name_taken": { message: "A rule set with this name exists. Choose another name." },
  "rule_set.static": { message: "This rule set comes from files in the policy folder. Change the files instead." },

  "server.busy": { status: 503, message: "Gatehouse is busy. Try again in a moment." },
  "server.error": { status: 500, message: "Something went wrong on the server. Its log has the details." },
  "server.unavailable": { status: 503, message: "Gatehouse cannot reach its database. Try again in a moment." },
  "server.worker_only": { status: 503, message: "This node only runs jobs. Send requests to a web node." },

  "setup.done": { message: "Gatehouse already has an owner. Sign in instead." },
  "setup.invalid_link": { message: "This setup link is wrong or has expired. Restart Gatehouse to print a new one." },
  "setup.pending": { message: "Gatehouse has no admin yet. Open the setup link that it printed when it started." },

  "sign_in.closed": { message: "Signing in to this application is switched off. Ask an admin about it." },
  "sign_in.disabled": { message: "This account is disabled. Ask an admin to enable it." },
  "sign_in.expired": { message: "This sign-in has expired or is already finished. Sign in again." },
  "sign_in.incorrect": { message: "Email or password is incorrect." },
  "sign_in.no_mail": { message: "This application does not offer sign-in by email. Sign in another way." },
  "sign_in.no_password": { message: "This application does not accept passwords. Ask an admin how to sign in." },
  "sign_in.second_step": { message: "This account needs a second step. Sign in on the sign-in page to take it." },
  "sign_in.unverified": { message: "Verify your email address first: open the link we sent you, then sign in." },

  "sign_up.closed": { message: "Sign-up is closed. Ask an admin for an account." },

  "sso.clock_ahead": { message: "The provider dated its answer in the future. Ask an admin to check both clocks." },
  "sso.denied": { message: "Access was declined at the provider, so nothing has changed. You can try again." },
  "sso.expired": { message: "More than 15 minutes passed at the provider. Start again." },
  "sso.invalid_reply": { message: "The provider's answer could not be accepted. Ask an admin to test its settings." },
  "sso.not_offered": { message: "This provider is not offered here any more. Choose another way." },
  "sso.provider_error": { message: "The provider reported an error. Try again." },
  "sso.remote_iam": { message: "Sign-in goes through a remote IAM here, so its providers are used in place of these." },
  "sso.session_changed": { message: "You have signed out since this was started. Sign in, and start again." },
  "sso.unknown_attempt": {
    message: "This sign-in was not started in this browser, or is too old. Start again, with cookies allowed.",
  },
  "sso.used": { message: "This answer from the provider has been used already. Start again." },
  "sso_test.not_found": { message: "This test's result is no longer kept. Run the test again." },

  "throttle.exceeded": { status: 429, message: "Too many attempts. Try again later." },

  "token.not_found": { message: "There is no such token. It may have expired or been revoked." },

  "user.ambiguous": { message: "Several users match. Look the user up by name, email or id." },
  "user.disabled": { message: "This user is disabled. Enable them first." },
  "user.email_taken": { message: "An account with this email exists. Use that account, or another address." },
  "user.file_invalid": { message: "The file cannot be read. Save it as CSV in UTF-8, or as xlsx." },
  "user.id_taken": { message: "A user with this id exists. Leave the id out, or choose another." },
  "user.last_owner": { message: "This is the last owner who can sign in. Make someone else an owner first." },
  "user.name_like_email": { message: "A username can contain @ only when it is the account's own email address." },
  "user.name_taken": { message: "This username is taken. Choose another." },
  "user.no_email": { message: "This user has no email address. Add one, or set a password for them." },
  "user.is_you": { message: "This is your own account. Do this from its own page." },
  "user.not_found": { message: "There is no such user. Check the name." },

  "webhook.header_needed": { message: "Enter the value of each header again." },
  "webhook.name_taken": { message: "A webhook with this name exists. Choose another name." },
  "webhook.not_found": { message: "There is no such webhook. Check the name." },
} as const satisfies Record<string, RefusalEntry>;

export type RefusalCode = keyof typeof refusalCodes;
