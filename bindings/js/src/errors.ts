/** Why a call failed: the header's `PROX_ERROR_*`, in lower case. */
export type Status =
  | "null"
  | "argument"
  | "buffer"
  | "limit"
  | "degenerate"
  | "tolerance"
  | "unsupported"
  | "format"
  | "cancelled"
  | "memory"
  | "internal"
  | "file";

/** A failure of the library. It has changed no shape. */
export class ProxError extends Error {
  override readonly name = "ProxError";

  constructor(
    readonly status: Status,
    message: string,
    /** That of the element at fault, if there is one. */
    readonly index?: number,
  ) {
    super(message);
  }
}
