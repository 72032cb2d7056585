import { SelectField, TextArea } from "@/components/ui/fields";
import { type KeyType, keyTypeLabels } from "@/lib/signing-keys/schemas";

const types = Object.entries(keyTypeLabels).map(([value, label]) => ({ value, label }));

const pemLook = { rows: 3, spellCheck: false, autoComplete: "off" };

export function MaterialFields({ type = "rsa-2048", maySupply }: { type?: KeyType; maySupply: boolean }) {
  return (
    <>
      <SelectField
        name="type"
        label="Type"
        options={types}
        defaultValue={type}
        hint="Every client reads RSA. Casdoor's Node.js SDK cannot read ES256."
      />
      {maySupply && (
        <details>
          <summary className="cursor-pointer rounded-xs text-[13px] font-medium">Use a key you already have</summary>
          <div className="mt-3 flex flex-col gap-4">
            <TextArea
              name="privateKey"
              label="Private key"
              hint="PEM with no passphrase. It decides the type, and is never shown again."
              {...pemLook}
            />
            <TextArea name="certificate" label="Certificate" hint="Leave it empty to have one made." {...pemLook} />
          </div>
        </details>
      )}
    </>
  );
}
