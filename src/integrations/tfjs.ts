import { Tqdm } from "../api/bar/tqdm.js";
import { checkOptions } from "../options/check.js";
import type { TqdmOptions } from "../options/library-options.js";
import { checkValue, withMethod } from "../options/rules.js";

type Logs = Record<string, unknown>;

/** What `fit` and `fitDataset` tell their callbacks. */
interface Params {
  epochs?: number;
  samples?: number | null;
  steps?: number | null;
  batchSize?: number | null;
}

/**
 * A callback for `model.fit`: a bar for the epochs and one for each epoch's batches, with the metrics as postfix.
 * It takes your `tf`, since only its own callback class is told how long the training is.
 */
export function fitProgress<Callback extends { params: object }>(
  tf: { CustomCallback: new (handlers: object) => Callback },
  options: TqdmOptions = {},
): Callback {
  checkValue("the first argument", tf, withMethod("the TensorFlow.js module", "CustomCallback"));
  checkOptions(options);
  let epochs: Tqdm | undefined;
  let batches: Tqdm | undefined;
  const params = (): Params => callback.params;
  const callback: Callback = new tf.CustomCallback({
    onTrainBegin() {
      // Nobody tells a callback that the last training threw.
      for (const bar of [batches, epochs]) bar?.close("failed");
      epochs = undefined;
    },
    onEpochBegin(epoch: number) {
      // Only here does fitDataset tell at which epoch a training resumes.
      epochs ??= new Tqdm({ unit: "epoch", ...options, total: params().epochs, initial: epoch });
      const { steps, samples, batchSize } = params();
      // A dataset may not say how long it is, but the last epoch did.
      const total = steps ?? (samples && batchSize ? Math.ceil(samples / batchSize) : batches?.n);
      const position = typeof options.position === "number" ? options.position + 1 : null;
      batches = new Tqdm({
        ...options,
        desc: "",
        unit: "batch",
        total,
        initial: 0,
        position,
        leave: false,
        onProgress: null,
        remember: null,
      });
    },
    onBatchEnd(_batch: number, { batch: _, size: __, ...metrics }: Logs = {}) {
      batches?.setPostfix(metrics);
      batches?.update();
    },
    onEpochEnd(_epoch: number, metrics: Logs = {}) {
      batches?.close();
      epochs?.setPostfix({ ...metrics });
      epochs?.update();
    },
    onTrainEnd() {
      for (const bar of [batches, epochs]) bar?.close();
      batches = undefined;
    },
  });
  return callback;
}
