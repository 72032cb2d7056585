import { readApplication, type RemoteApplication } from "./application";
import { handOver, type HandOver, type HandOverRequest } from "./authorization";
import { sendResetCode, sendSignUpCode, setPassword, verifyResetCode, type ResetTicket } from "./mailed-codes";
import type { RemotePerson } from "./person";
import type { CasdoorSettings } from "./settings";
import { secondFactor, signIn, signUp, type FactorProof, type RemoteAccount, type RemoteStep } from "./sign-in";
import { exchangeCode } from "./tokens";

export type { CasdoorSettings, FactorProof, HandOver, HandOverRequest, ResetTicket };
export type { RemoteAccount, RemoteApplication, RemotePerson, RemoteStep };

/** A portal's calls to a Casdoor-compatible server. Each gives a parsed result or a Refusal, and never a token. */
export interface CasdoorClient {
  application(): Promise<RemoteApplication>;
  signIn(username: string, password: string): Promise<RemoteStep>;
  /** `cookie` comes from the step "second-factor". */
  secondFactor(cookie: string, proof: FactorProof): Promise<RemoteStep>;
  sendSignUpCode(email: string): Promise<void>;
  signUp(account: RemoteAccount): Promise<RemoteStep>;
  /** `typed` is an address or a username. */
  sendResetCode(typed: string): Promise<void>;
  verifyResetCode(typed: string, code: string): Promise<ResetTicket>;
  setPassword(ticket: ResetTicket, newPassword: string): Promise<void>;
  handOver(request?: HandOverRequest): Promise<HandOver>;
  /** Finishes a hand-over. The caller has compared `state`. */
  exchangeCode(code: string, verifier: string): Promise<RemotePerson>;
}

/** It keeps no state, so one can be made for each visitor. */
export function createCasdoorClient(settings: CasdoorSettings): CasdoorClient {
  return {
    application: () => readApplication(settings),
    signIn: (username, password) => signIn(settings, username, password),
    secondFactor: (cookie, proof) => secondFactor(settings, cookie, proof),
    sendSignUpCode: (email) => sendSignUpCode(settings, email),
    signUp: (account) => signUp(settings, account),
    sendResetCode: (typed) => sendResetCode(settings, typed),
    verifyResetCode: (typed, code) => verifyResetCode(settings, typed, code),
    setPassword: (ticket, newPassword) => setPassword(settings, ticket, newPassword),
    handOver: (request) => handOver(settings, request),
    exchangeCode: (code, verifier) => exchangeCode(settings, code, verifier),
  };
}
