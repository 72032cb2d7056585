export const TOKEN_PATH = "/api/login/oauth/access_token";
export const DEVICE_AUTHORIZATION_PATH = "/api/device-auth";
export const SIGN_UP_PATH = "/signup/oauth/authorize";
