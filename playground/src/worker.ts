import { init, watch } from "proxcurve";
import { JOBS, type Jobs } from "./jobs";

export type Reply = { fraction: number } | { result: unknown } | { failure: string };

const reply = (message: Reply): void => postMessage(message);

self.onmessage = async ({ data: [name, values] }: MessageEvent<[keyof Jobs, unknown[]]>) => {
  try {
    await init();
    // The first long call is the fit. Those after it only prepare the picture.
    let most = 0;
    const report = (fraction: number): void => {
      if (fraction < most + 0.01) return;
      most = fraction;
      reply({ fraction });
    };
    reply({ result: watch(report, () => Reflect.apply(JOBS[name], undefined, values)) });
  } catch (failure) {
    reply({ failure: (failure as Error).message });
  }
};
