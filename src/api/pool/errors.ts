// Cloning an error between threads keeps its message and stack, and loses its name and fields, such as `code`.

interface Packed {
  thrown: unknown;
  fields?: Record<string, unknown>;
}

export function packError(error: unknown): Packed {
  if (!(error instanceof Error)) return { thrown: canClone(error) ? error : String(error) };
  const { name, message, stack, cause } = error;
  const fields = Object.entries({ ...error, name, message, stack, ...(cause === undefined ? {} : { cause }) });
  const thrown = error instanceof DOMException || !canClone(error) ? new Error(message) : error;
  return { thrown, fields: Object.fromEntries(fields.filter(([, value]) => canClone(value))) };
}

export function unpackError(packed: unknown): unknown {
  const { thrown, fields = {} } = packed as Packed;
  for (const [key, value] of Object.entries(fields)) if (Object(thrown)[key] !== value) Object(thrown)[key] = value;
  return thrown;
}

function canClone(value: unknown): boolean {
  try {
    structuredClone(value);
    return true;
  } catch {
    return false;
  }
}

export function uncloneable(index: number): TypeError {
  return new TypeError(
    `tqdm: the result of item ${index}, or one in its chunk, can't leave its worker; return plain data`,
  );
}
