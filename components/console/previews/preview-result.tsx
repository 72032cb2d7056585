import clsx from "clsx";
import { Equal, Minus, Plus } from "lucide-react";
import { counted } from "@/components/console/roles/wording";
import { Alert } from "@/components/ui/alert";
import type { AccessChange, BrokenTest, Preview } from "@/lib/previews/schemas";

const LISTED = 200;

const sides = {
  gained: { Icon: Plus, ink: "text-success", label: "Access gained", one: "gains", many: "gain", can: "can" },
  lost: { Icon: Minus, ink: "text-danger", label: "Access lost", one: "loses", many: "lose", can: "can no longer" },
};

/** Who gains and who loses what, after whatever should give an admin pause. */
export function PreviewResult({ preview }: { preview: Preview }) {
  const { gained, lost, counts, complete, losesOwnAccess, brokenTests } = preview;
  return (
    <div className="@container flex min-w-0 flex-col gap-3">
      {losesOwnAccess && (
        <Alert tone="warning" title="You would lose access yourself">
          Your own account is among those who lose something. Your console role stays.
        </Alert>
      )}
      {brokenTests.length > 0 && <BrokenTests tests={brokenTests} />}
      {counts.gained + counts.lost === 0 ? (
        <p className="flex gap-2 text-muted">
          <Equal className="mt-0.5" />
          {complete ? "Nobody gains or loses access." : "No change was found among the requests that were compared."}
        </p>
      ) : (
        <div className="grid items-start gap-3 @2xl:auto-cols-fr @2xl:grid-flow-col">
          <Side side="lost" changes={lost} total={counts.lost} users={counts.usersLosing} />
          <Side side="gained" changes={gained} total={counts.gained} users={counts.usersGaining} />
        </div>
      )}
      {!complete && (
        <p className="text-[13px] text-muted">
          This may not be everything: either a model matches patterns or attributes, so that requests which no rule
          spells out can change too, or there were too many requests to compare.
        </p>
      )}
    </div>
  );
}

interface SideProps {
  side: keyof typeof sides;
  changes: AccessChange[];
  total: number;
  users: number;
}

function Side({ side, changes, total, users }: SideProps) {
  if (total === 0) return null;
  const { Icon, ink, label, one, many, can } = sides[side];
  const shown = changes.slice(0, LISTED);
  return (
    <div className="min-w-0 rounded-lg border">
      <p className="flex items-center gap-2 border-b px-3 py-2 font-medium">
        <Icon className={ink} />
        {counted(users, "user")} {users === 1 ? one : many} access
        <span className={clsx("ml-auto text-[13px] whitespace-nowrap tabular-nums", ink)}>
          {counted(total, "change")}
        </span>
      </p>
      {/* Focusable, so that the keyboard can scroll it. */}
      <ul aria-label={label} tabIndex={0} className="max-h-52 overflow-y-auto rounded-b-lg py-1.5 text-[13px]">
        {shown.map(({ user, action, resource, scope, ruleSet }, index) => (
          <li key={index} className="px-3 py-1 wrap-anywhere text-muted">
            <span className="font-medium text-foreground">{user}</span> {can} <Value text={action} />{" "}
            <Value text={resource} />
            {scope && (
              <>
                {" "}
                in <Value text={scope} />
              </>
            )}
            {ruleSet && ` (rule set ${ruleSet})`}
          </li>
        ))}
      </ul>
      {total > shown.length && (
        <p className="border-t px-3 py-2 text-[13px] text-muted">
          And {(total - shown.length).toLocaleString("en")} more.
        </p>
      )}
    </div>
  );
}

function Value({ text }: { text: string }) {
  return <span className="font-mono text-foreground">{text}</span>;
}

function BrokenTests({ tests }: { tests: BrokenTest[] }) {
  return (
    <Alert tone="warning" title={`This breaks ${counted(tests.length, "saved test")}`}>
      <ul aria-label="Broken tests" tabIndex={0} className="mt-1 grid max-h-40 gap-1 overflow-y-auto text-[13px]">
        {tests.map(({ id, name, expected }) => (
          <li key={id}>
            <span className="font-medium text-foreground">{name}</span>{" "}
            {expected ? "expects allow, and would be denied." : "expects deny, and would be allowed."}
          </li>
        ))}
      </ul>
    </Alert>
  );
}
