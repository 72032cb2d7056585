import { issuerHints } from "@/components/console/providers/wording";
import { Switch } from "@/components/ui/choice-fields";
import { FieldRow } from "@/components/ui/field";
import { PasswordField, SelectField, TextField } from "@/components/ui/fields";
import { presets } from "@/lib/providers/presets";
import type { ProviderView } from "@/lib/providers/read-providers";
import { addressesOf, type AddressField, type ProviderType } from "@/lib/providers/schemas";

const addressLabels: Record<AddressField, string> = {
  issuer: "Issuer",
  authorizationUrl: "Authorization address",
  tokenUrl: "Token address",
  userinfoUrl: "Userinfo address",
};

const clientAuths = [
  { value: "client_secret_basic", label: "Basic header" },
  { value: "client_secret_post", label: "In the request body" },
];

export function ConnectionFields({ type, provider }: { type: ProviderType; provider?: ProviderView }) {
  const preset = presets[type];
  const suggestedName = type === "oidc" || type === "oauth" ? "" : type;
  const stored = provider?.hasSecret;
  return (
    <>
      <FieldRow>
        <TextField
          name="name"
          label="Name"
          defaultValue={provider?.name ?? suggestedName}
          autoComplete="off"
          required
        />
        <TextField
          name="displayName"
          label="Display name"
          hint="Shown on the sign-in button."
          defaultValue={provider?.displayName}
          optional
        />
      </FieldRow>
      {addressesOf[type].map((field) => (
        <TextField
          key={field}
          type="url"
          name={field}
          label={addressLabels[field]}
          hint={field === "issuer" ? issuerHints[type] : undefined}
          placeholder={preset[field]}
          defaultValue={provider?.[field]}
          required={!preset[field]}
          mono
        />
      ))}
      <TextField name="clientId" label="Client ID" defaultValue={provider?.clientId} autoComplete="off" mono />
      <PasswordField
        name="clientSecret"
        label="Client secret"
        hint={
          stored
            ? "Leave it empty to keep the stored one. A new address needs it again."
            : "It is stored encrypted, and never shown."
        }
        placeholder={stored ? "Stored" : undefined}
        autoComplete="new-password"
      />
      <TextField name="scope" label="Scope" placeholder={preset.scope} defaultValue={provider?.scope} mono optional />
      {!preset.clientAuth && (
        <SelectField
          name="clientAuth"
          label="Client authentication"
          options={clientAuths}
          defaultValue={provider?.clientAuth}
        />
      )}
      <TextField type="url" name="logo" label="Logo address" defaultValue={provider?.logo} optional />
      <Switch
        name="pkce"
        label="Use PKCE"
        hint="Turn it off only for a server that refuses it."
        defaultChecked={provider?.pkce ?? true}
      />
      <Switch
        name="trustEmail"
        label="Treat every address as verified"
        hint="Only for a directory where people cannot choose their own address: a verified one can join an existing account."
        defaultChecked={provider?.trustEmail}
      />
      <Switch name="enabled" label="Enabled" defaultChecked={provider?.enabled ?? true} />
    </>
  );
}
