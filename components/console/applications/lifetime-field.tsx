import { SelectField, TextField } from "@/components/ui/fields";

const units = [
  { value: "86400", label: "days" },
  { value: "3600", label: "hours" },
  { value: "60", label: "minutes" },
  { value: "1", label: "seconds" },
];

/** Posts `<name>Amount`, and the unit's length in seconds as `<name>Unit`. */
export function LifetimeField({ name, label, seconds }: { name: string; label: string; seconds: number }) {
  const unit = units.find(({ value }) => seconds % Number(value) === 0)?.value ?? "1";
  return (
    <div className="grid grid-cols-[1fr_7rem] items-start gap-2">
      <TextField
        name={`${name}Amount`}
        label={label}
        type="number"
        min={1}
        defaultValue={seconds / Number(unit)}
        required
      />
      <div className="pt-6">
        <SelectField
          name={`${name}Unit`}
          label={`Unit of ${label.toLowerCase()}`}
          hideLabel
          options={units}
          defaultValue={unit}
        />
      </div>
    </div>
  );
}
