import { FlaskConical } from "lucide-react";
import Link from "next/link";
import { Alert } from "@/components/ui/alert";
import { RadioCards } from "@/components/ui/choice-fields";
import { Dialog } from "@/components/ui/dialog";
import { TextField } from "@/components/ui/fields";
import { Form } from "@/components/ui/form";
import { requestText } from "@/lib/explain/schemas";
import type { Asked } from "@/lib/policy-tests/schemas";
import { saveTestAction } from "./actions";

interface SaveTestProps {
  orgId: string;
  /** A decision's selector. Its `orgName` is not kept. */
  selector: Asked;
  request: readonly unknown[];
  /** Today's answer, which is offered as the one to expect. */
  allow: boolean;
}

const answers = [
  { value: "allow", label: "Allowed" },
  { value: "deny", label: "Denied" },
];

/** A button that saves a request as a policy test. */
export function SaveTest({ orgId, selector, request, allow }: SaveTestProps) {
  return (
    <Dialog
      title="Save as a test"
      description="A change that would give this request another answer is stopped until someone overrides it."
      trigger={
        <>
          <FlaskConical /> Save as test
        </>
      }
    >
      <Form
        action={saveTestAction}
        hidden={{ orgId, selector: JSON.stringify(selector), request: JSON.stringify(request) }}
        submit="Save test"
        done={
          <Alert tone="success">
            Test saved.{" "}
            <Link className="link" href="/admin/workbench/tests">
              See all tests
            </Link>
          </Alert>
        }
      >
        <TextField name="name" label="Name" defaultValue={request.map(requestText).join(", ").slice(0, 200)} required />
        <RadioCards name="expected" label="Expected answer" options={answers} defaultValue={allow ? "allow" : "deny"} />
      </Form>
    </Dialog>
  );
}
