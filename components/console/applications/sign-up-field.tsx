import { RadioCards } from "@/components/ui/choice-fields";

const options = [
  { value: "open", label: "Open", description: "Anyone may create an account." },
  { value: "invitation", label: "By invitation", description: "Only those who were invited." },
  { value: "closed", label: "Closed", description: "Only admins add people." },
];

export function SignUpField({ allowSignUp, requireInvitation }: { allowSignUp: boolean; requireInvitation: boolean }) {
  const allowed = requireInvitation ? "invitation" : "open";
  return (
    <RadioCards
      name="signUp"
      label="Sign-up"
      columns={1}
      options={options}
      defaultValue={allowSignUp ? allowed : "closed"}
    />
  );
}
