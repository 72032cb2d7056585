import { Repeat2, Trash2 } from "lucide-react";
import { RequestValues } from "@/components/console/request-values";
import { Status } from "@/components/ui/badge";
import { ConfirmDialog } from "@/components/ui/confirm-dialog";
import type { Column } from "@/components/ui/data-table";
import type { TestResult } from "@/lib/policy-tests/run-tests";
import { selectorWords } from "@/lib/policy-tests/schemas";
import { deleteTestAction, expectAnswerAction } from "./actions";

const word = (allow: boolean) => (allow ? "allowed" : "denied");

function Result({ test: { passes, expected, problem } }: { test: TestResult }) {
  return (
    <span className="grid justify-items-start gap-1">
      <Status tone={passes ? "success" : "danger"}>{passes ? "Passing" : "Failing"}</Status>
      <span className="max-w-56 text-xs text-muted">
        {problem ?? (passes ? `Is ${word(expected)}` : `Should be ${word(expected)}, is ${word(!expected)}`)}
      </span>
    </span>
  );
}

function Buttons({ test: { id, name, expected } }: { test: TestResult }) {
  return (
    <span className="relative flex justify-end max-sm:flex-col">
      <ConfirmDialog
        trigger={<Repeat2 />}
        triggerLabel={`Expect the other answer for ${name}`}
        triggerLook={{ variant: "ghost", size: "icon" }}
        tone="primary"
        title={`Expect ${word(!expected)}?`}
        description={`The test “${name}” will pass only while its request is ${word(!expected)}.`}
        confirm={`Expect ${word(!expected)}`}
        action={expectAnswerAction}
        hidden={{ id, expected: expected ? "deny" : "allow" }}
      />
      <ConfirmDialog
        trigger={<Trash2 />}
        triggerLabel={`Delete ${name}`}
        triggerLook={{ variant: "ghost", size: "icon" }}
        title="Delete this test?"
        description={`Changes will no longer be checked against “${name}”.`}
        confirm="Delete test"
        action={deleteTestAction}
        hidden={{ id }}
      />
    </span>
  );
}

export const testColumns: Column<TestResult>[] = [
  {
    header: "Test",
    cell: ({ name, selector }) => (
      <span className="grid wrap-anywhere">
        <span className="font-medium">{name}</span>
        <span className="text-xs font-normal text-muted">{selectorWords(selector)}</span>
      </span>
    ),
  },
  { header: "Request", hideBelow: "lg", cell: ({ request }) => <RequestValues request={request} /> },
  { header: "Result", cell: (test) => <Result test={test} /> },
];

export const editColumn: Column<TestResult> = {
  header: "Actions",
  hideHeader: true,
  align: "right",
  cell: (test) => <Buttons test={test} />,
};
