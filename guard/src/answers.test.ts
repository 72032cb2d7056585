import { expect, test } from "vitest";
import { bearer, ownGuard, ownRequest } from "@/test/guard";

const PAGE = { accept: "text/html,*/*" };
async function answer(options, init = {}, path = "/items/7?tab=a") {
  return (await ownGuard(options).check(new Request(`https://shop.example${path}`, init))).response;
}

test("a refusal is JSON with a code, and is not cached", async () => {
  const response = await answer({}, { headers: PAGE });
  expect([response.status, await response.json()]).toEqual([
    401,
    { code: "token.missing", message: expect.any(String) },
  ]);
  expect(Object.fromEntries(response.headers)).toMatchObject({
    "www-authenticate": "Bearer",
    "cache-control": "no-store",
  });
});

test.each([
  ["/login", "/items/7?tab=a", "/login?returnTo=%2Fitems%2F7%3Ftab%3Da"],
  ["/login?org=acme", "//other.example", "/login?org=acme&returnTo=%2Fother.example"],
  [() => new URL("https://id.example/go"), "/", "https://id.example/go"],
])("a browser is sent to sign in (%#)", async (signIn, path, location) => {
  const response = await answer({ signIn }, { headers: PAGE }, path);
  expect([response.status, response.headers.get("location")]).toEqual([302, location]);
});

test.each([{}, { method: "POST", headers: PAGE }, { headers: { ...PAGE, ...bearer("junk") } }])(
  "only a navigation is redirected (%#)",
  async (init) => expect((await answer({ signIn: "/login" }, init)).status).toBe(401),
);

test("someone signed in but denied is not sent round again", async () => {
  const cookie = (await ownRequest()).headers.get("authorization").replace("Bearer ", "token=");
  const response = await answer({ signIn: "/login", cookie: "token" }, { headers: { ...PAGE, cookie } }, "/admin");
  expect(response.status).toBe(403);
});

test("an answer can be replaced, or left", async () => {
  const options = { answer: ({ status }) => (status === 403 ? new Response(null, { status: 404 }) : undefined) };
  expect((await ownGuard(options).check(await ownRequest({}, "/admin"))).response.status).toBe(404);
  expect((await answer(options)).status).toBe(401);
});
