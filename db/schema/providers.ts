import { boolean, index, integer, jsonb, pgTable, primaryKey, text, uniqueIndex } from "drizzle-orm/pg-core";
import { applicationId } from "./applications";
import { named, textList } from "./columns";
import { orgId } from "./organizations";

/** Dotted paths into a provider's claims. A field that is left out has its default. */
export type ClaimMapping = Partial<
  Record<"id" | "username" | "displayName" | "email" | "phone" | "avatar" | "groups", string[]>
>;

/** Where people sign in with an account they already have. An empty setting takes its type's preset. */
export const providers = pgTable(
  "providers",
  {
    ...named(),
    orgId: orgId(),
    type: text({ enum: ["oidc", "oauth", "github", "google", "microsoft", "gitlab"] }).notNull(),
    enabled: boolean().notNull().default(true),
    logo: text().notNull().default(""),
    clientId: text().notNull().default(""),
    sealedSecret: text(),
    issuer: text().notNull().default(""),
    authorizationUrl: text().notNull().default(""),
    tokenUrl: text().notNull().default(""),
    userinfoUrl: text().notNull().default(""),
    scope: text().notNull().default(""),
    pkce: boolean().notNull().default(true),
    clientAuth: text({ enum: ["client_secret_basic", "client_secret_post"] })
      .notNull()
      .default("client_secret_basic"),
    /** The admin vouches for every address it reports, as for a company's own directory. */
    trustEmail: boolean().notNull().default(false),
    mapping: jsonb().$type<ClaimMapping>().notNull().default({}),
  },
  (table) => [uniqueIndex("providers_name").on(table.orgId, table.name)],
);

/** The column of a row that refers to a provider, and goes when it does. */
export const providerId = () =>
  text()
    .notNull()
    .references(() => providers.id, { onDelete: "cascade" });

/** The providers that an application offers, and what each may be used for there. */
export const applicationProviders = pgTable(
  "application_providers",
  {
    applicationId: applicationId(),
    providerId: providerId(),
    position: integer().notNull().default(0),
    canSignIn: boolean().notNull().default(true),
    canSignUp: boolean().notNull().default(true),
    canUnlink: boolean().notNull().default(true),
    /** Names in the provider's groups claim, of which any one is enough. Empty asks for none. */
    requiredGroups: textList(),
  },
  (table) => [
    primaryKey({ columns: [table.applicationId, table.providerId] }),
    index("application_providers_provider").on(table.providerId),
  ],
);

export type Provider = typeof providers.$inferSelect;
export type ApplicationProvider = typeof applicationProviders.$inferSelect;
