import { expect, test } from "vitest";
import { system } from "@/lib/access/actor";
import { changePassword } from "@/lib/accounts/own-account";
import { resetPassword } from "@/lib/accounts/use-links";
import { issueLink } from "@/lib/links/links";
import { updateOrganization } from "@/lib/organizations/write-organizations";
import { findPortal } from "@/lib/sign-in/portal";
import { signUp } from "@/lib/sign-up/sign-up";
import { createUser, updateUser } from "@/lib/users/write-users";
import { testInstance } from "@/test/instance";

test("each way of setting a password applies the organization's rules", async () => {
  const { ctx, addOrg, addUser, addApp } = await testInstance();
  const org = await addOrg("acme");
  await addApp(org, "shop");
  const ana = await addUser(org, "ana", { password: "her old password" });
  await updateOrganization(ctx, system, org.id, { passwordOptions: ["SpecialChar"] });
  const visit = { portal: await findPortal(ctx, { application: "shop" }), ip: null, userAgent: "" };
  const password = "four plain words here";

  for (const set of [
    () => createUser(ctx, system, { orgId: org.id, name: "bo", password }),
    () => updateUser(ctx, system, ana.id, { password }),
    () => changePassword(ctx, ana.actor, { oldPassword: "her old password", newPassword: password }),
    async () => resetPassword(ctx, null, await issueLink(ctx, ctx.db, "reset", ana), password),
    () => signUp(ctx, visit, { name: "Cy", email: "cy@example.com", password }),
  ]) {
    await expect(set()).rejects.toMatchObject({ code: "password.breaks_rules" });
  }
});
