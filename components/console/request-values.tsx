import { Badge } from "@/components/ui/badge";
import { requestTexts } from "@/lib/policy-tests/schemas";

/** The values of a decision's request, in order. */
export function RequestValues({ request }: { request: readonly unknown[] }) {
  return (
    <span className="flex max-w-48 flex-wrap gap-1 sm:max-w-96">
      {requestTexts(request).map((text, index) => (
        <Badge key={index} mono>
          {text || '""'}
        </Badge>
      ))}
    </span>
  );
}
