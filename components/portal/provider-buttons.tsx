import { KeyRound } from "lucide-react";
import { Form, SubmitButton } from "@/components/ui/form";
import type { FormAction } from "@/lib/forms/schemas";

export interface ProviderChoice {
  id: string;
  label: string;
  logo: string;
}

interface ProviderButtonsProps {
  action: FormAction;
  hidden: Record<string, string>;
  providers: ProviderChoice[];
}

/** A form each, so that progress and errors show at the button that was pressed. */
export function ProviderButtons({ action, hidden, providers }: ProviderButtonsProps) {
  return (
    <div className="flex flex-col gap-2">
      {providers.map(({ id, label, logo }) => (
        <Form key={id} action={action} hidden={{ ...hidden, providerId: id }}>
          <SubmitButton variant="secondary" full>
            {logo ? <img src={logo} alt="" className="size-4 object-contain" /> : <KeyRound />}
            <span className="truncate">Continue with {label}</span>
          </SubmitButton>
        </Form>
      ))}
    </div>
  );
}
