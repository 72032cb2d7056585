import { Badge } from "@/components/ui/badge";
import { requestText } from "@/lib/explain/schemas";

/** The values of a decision's request, in order. */
export function RequestValues({ request }: { request: readonly unknown[] }) {
  return (
    <span className="flex max-w-48 flex-wrap gap-1 sm:max-w-96">
      {request.map(requestText).map((text, index) => (
        <Badge key={index} mono>
          {text || '""'}
        </Badge>
      ))}
    </span>
  );
}
