// Stands in for the service's front end: signs someone in by the device grant, and prints their access token.
import * as oidc from "openid-client";
import { CLIENT_ID, CLIENT_SECRET, GATEHOUSE_URL } from "./settings.js";

const url = new URL(GATEHOUSE_URL);
const gatehouse = await oidc.discovery(url, CLIENT_ID, CLIENT_SECRET, undefined, {
  // Plain HTTP is for the demo on your own machine.
  execute: ["localhost", "127.0.0.1"].includes(url.hostname) ? [oidc.allowInsecureRequests] : [],
});

const device = await oidc.initiateDeviceAuthorization(gatehouse, { scope: "openid" });
console.error(`Open ${device.verification_uri} and enter ${device.user_code}`);
const tokens = await oidc.pollDeviceAuthorizationGrant(gatehouse, device);
console.log(tokens.access_token);
