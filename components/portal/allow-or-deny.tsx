import { FormActions, SubmitButton } from "@/components/ui/form";

/** Posts `answer`. */
export function AllowOrDeny() {
  return (
    <FormActions>
      <SubmitButton name="answer" value="deny" variant="secondary">
        Deny
      </SubmitButton>
      <SubmitButton name="answer" value="allow">
        Allow
      </SubmitButton>
    </FormActions>
  );
}
