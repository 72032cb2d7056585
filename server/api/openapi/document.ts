import swagger, { type SwaggerTransform } from "@fastify/swagger";
import type { FastifyInstance, FastifySchema } from "fastify";
import { jsonSchemaTransform } from "fastify-type-provider-zod";
import { z } from "zod";
import type { Context } from "@/lib/context";
import { about } from "./summaries";

const envelope = z.object({
  status: z.enum(["ok", "error"]),
  msg: z.string().describe("What went wrong, and how to mend it."),
  code: z.string().optional().describe("On an error, its stable name."),
  field: z.string().optional().describe("On an error, the input at fault."),
  data: z.unknown().describe("The result. A write answers Affected or Unaffected."),
  data2: z.unknown().describe("For a paged list, the total."),
});

const reply = (description: string): object => ({ description, $ref: "#/components/responses/Envelope" });

const selector = z.string().optional().describe("Give exactly one selector.");
const decisionQuery = z.object({
  permissionId: selector,
  modelId: selector,
  resourceId: selector,
  enforcerId: selector,
  owner: selector,
  minRevision: z.int().optional().describe("From a Gatehouse-Revision header."),
});
const decisionRequest = z.array(z.unknown()).min(1).describe('A request, like ["acme/ana", "report", "read"].');

/** Decisions check their input by hand, for speed, so their routes have no schema to read. */
const checkedByHand: Record<string, FastifySchema> = {
  enforce: { querystring: decisionQuery, body: decisionRequest },
  explain: { querystring: decisionQuery, body: decisionRequest },
  "batch-enforce": { querystring: decisionQuery, body: z.array(decisionRequest).describe("A list of requests.") },
};

const withoutEnvelope = /^(userinfo|metrics|forward-auth|login\/oauth\/.*|watch-job|(export|download)-.*)$/;

const describe: SwaggerTransform = (input) => {
  const { url, route } = input;
  if (!url.startsWith("/api/") || url.endsWith("*") || input.schema?.hide) return { url, schema: { hide: true } };
  const name = url.slice("/api/".length);
  const { tag, summary } = about(name);
  const { schema } = jsonSchemaTransform({ ...input, schema: checkedByHand[name] ?? input.schema ?? {} });
  const open = route.config?.public && !route.config.ownCredential;
  return { url, schema: { ...schema, tags: [tag], summary, ...(open && { security: [] }) } };
};

type Paths = Record<string, Record<string, object>>;

/** Replies are not declared on the routes, because Fastify would then check each one against its schema. */
function withReplies(paths: Paths): Paths {
  const entries = Object.entries(paths).map(([path, methods]) => {
    const name = path.slice("/api/".length);
    const responses = withoutEnvelope.test(name)
      ? { 200: { description: "The file, stream or standard reply, with no envelope." } }
      : {
          200: reply("Success, or a refusal by the product's rules: read status."),
          "4XX": reply("Malformed, too large or too fast, or a credential or right is missing."),
        };
    const described = Object.entries(methods).map(([method, operation], index) => {
      const operationId = name.replace(/\W+(\w)/g, (_, letter: string) => letter.toUpperCase());
      return [method, { ...operation, operationId: index === 0 ? operationId : `${operationId}_${method}`, responses }];
    });
    return [path, Object.fromEntries(described) as Paths[string]];
  });
  return Object.fromEntries(entries) as Paths;
}

/** Collects the routes added after it, for `api.swagger()` to describe when first asked. */
export async function collectRoutes(api: FastifyInstance, ctx: Context): Promise<void> {
  await api.register(swagger, {
    openapi: {
      openapi: "3.1.0",
      info: {
        title: "Gatehouse API",
        version: "1",
        description:
          "Gatehouse speaks Casdoor's API. An id is owner/name. An update leaves omitted fields as they are. " +
          "Read status in every reply: a refusal by the product's rules keeps HTTP 200, and adds a code. " +
          "The routes of OpenID Connect are in /.well-known/openid-configuration.",
      },
      servers: [{ url: ctx.config.url }],
      security: [{ application: [] }, { token: [] }, { session: [] }],
      components: {
        securitySchemes: {
          application: { type: "http", scheme: "basic", description: "An application's client id and secret." },
          token: { type: "http", scheme: "bearer", description: "An access token." },
          session: { type: "apiKey", in: "cookie", name: ctx.sessionCookie.name },
        },
        responses: {
          Envelope: {
            description: "Casdoor's envelope.",
            content: { "application/json": { schema: z.toJSONSchema(envelope, { io: "input" }) as object } },
          },
        },
      },
    },
    transform: describe,
    transformObject(made) {
      const document = "openapiObject" in made ? made.openapiObject : {};
      return { ...document, paths: withReplies(document.paths as Paths) };
    },
  });
}
