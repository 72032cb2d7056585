import { expect, test } from "vitest";
import { Enforcer, parseModel } from "@/lib/engine";
import { PATHS } from "@/test/policy";
import { LiveRules } from "./live-rules";

const link = (member) => ({ ptype: "g", values: [member, "staff"] });

function liveRules() {
  const clock = { now: 0 };
  let load;
  const live = new LiveRules(
    () => new Promise((resolve, reject) => (load = { resolve, reject })),
    () => clock.now,
  );
  return {
    live,
    clock,
    follow: (revision, edit) => live.follow(revision, { ruleSetId: "set", ...edit }),
    finish(revision, members) {
      const enforcer = new Enforcer(parseModel(PATHS));
      for (const member of members) enforcer.add("g", link(member).values);
      load.resolve({ enforcer, revision });
      return live.settled();
    },
    fail: () => (load.reject(new Error("The database is away")), live.settled()),
    members: (revision) => live.at(revision, 1000)?.enforcer.membersOf("staff").sort(),
  };
}

test("a load takes the edits that came after its snapshot, and no others", async () => {
  const { live, follow, finish, members } = liveRules();
  void live.refresh();
  follow(1, { add: link("gone by 2") });
  follow(2, { reload: true });
  follow(3, { add: link("ben") });
  await finish(2, ["ana"]);
  expect(members(3)).toEqual(["ana", "ben"]);
});

test("the old enforcer answers under its own revision, for a while, until the fresh one is ready", async () => {
  const { live, clock, follow, finish, fail, members } = liveRules();
  void live.refresh();
  await finish(1, ["ana"]);
  follow(2, { reload: true });
  follow(3, { add: link("cy") });
  expect([live.at(3, 1000).revision, members(3)]).toEqual([1, ["ana"]]);
  clock.now = 1000;
  expect(members(3)).toBeUndefined();
  await finish(2, ["ben"]);
  expect([live.at(3, 1000).revision, members(3)]).toEqual([3, ["ben", "cy"]]);

  follow(4, { reload: true });
  await fail();
  expect(members(4)).toBeUndefined();
});
