// The floor for issuing tokens: oidc-provider alone, with one client in memory and the key in PRIVATE_KEY.
import { createPrivateKey } from "node:crypto";
import { createServer } from "node:http";
import Provider from "oidc-provider";

const { PORT, PRIVATE_KEY = "", CLIENT_ID = "", CLIENT_SECRET } = process.env;
const client = { client_id: CLIENT_ID, client_secret: CLIENT_SECRET };

const provider = new Provider(`http://127.0.0.1:${PORT}`, {
  clients: [{ ...client, grant_types: ["client_credentials"], response_types: [], redirect_uris: [] }],
  jwks: { keys: [createPrivateKey(PRIVATE_KEY).export({ format: "jwk" })] },
  ttl: { ClientCredentials: 3600 },
  features: {
    devInteractions: { enabled: false },
    clientCredentials: { enabled: true },
    resourceIndicators: {
      enabled: true,
      defaultResource: () => "urn:bench",
      getResourceServerInfo: () => ({ scope: "", accessTokenFormat: "jwt" }),
    },
  },
});

const handle = provider.callback();
createServer((request, response) => void handle(request, response)).listen(Number(PORT), "127.0.0.1", () =>
  console.log("oidc-provider is ready"),
);
