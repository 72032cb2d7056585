import { expect, test } from "vitest";
import { MAX_PASSWORD_LENGTH } from "@/lib/passwords/schemas";
import { setupForm } from "@/lib/setup/schemas";
import { signUpForm } from "@/lib/sign-up/schemas";
import { testInstance } from "@/test/instance";
import { withOwner } from "@/test/portal";
import { passwordChange, resetForm } from "./schemas";

const longest = "k3-Zp9 xQ!".repeat(MAX_PASSWORD_LENGTH).slice(0, MAX_PASSWORD_LENGTH);
const message = `Use at most ${MAX_PASSWORD_LENGTH} characters.`;
const ana = { name: "Ana", email: "ana@example.com" };

test.each([
  ["setup", setupForm, "password"],
  ["sign-up", signUpForm, "password"],
  ["reset", resetForm, "password"],
  ["change password", passwordChange, "newPassword"],
])("the %s form has the one length limit", (_, form, field) => {
  const parse = (password) => form.safeParse({ ...ana, token: "any", oldPassword: longest, [field]: password });
  expect(parse(longest).data[field]).toBe(longest);
  expect(parse(`${longest}x`).error.issues).toMatchObject([{ path: [field], message }]);
});

test("the sign-up route has it too", async () => {
  const { call } = await testInstance(withOwner);
  const signUp = (password) => call(undefined, "/api/signup", { ...ana, password });
  expect(await signUp(`${longest}x`)).toMatchObject({ status: "error", msg: expect.stringContaining(message) });
  expect(await signUp(longest)).toMatchObject({ status: "ok" });
});
