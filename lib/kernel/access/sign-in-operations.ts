import { changePassword, resetPassword } from "./passwords";
import { linkProviderAccount, listProviderAccounts, unlinkProviderAccount } from "./provider-accounts";
import { listSignInLocks, unlockSignIn } from "./sign-in-limits";

export const signInOperations = [
  changePassword,
  resetPassword,
  listSignInLocks,
  unlockSignIn,
  listProviderAccounts,
  linkProviderAccount,
  unlinkProviderAccount,
] as const;
