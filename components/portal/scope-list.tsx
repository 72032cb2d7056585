import { Check } from "lucide-react";

/** What an application will be able to do, in plain words. */
export function ScopeList({ abilities }: { abilities: string[] }) {
  return (
    <ul className="flex flex-col gap-2">
      {abilities.map((ability) => (
        <li key={ability} className="flex items-start gap-2">
          <Check className="mt-0.5 text-muted" />
          {ability}
        </li>
      ))}
    </ul>
  );
}
