// What the two fitting tabs share: files in, a fit in a worker with progress and cancelling, and files out.

import type { ReadOptions } from "proxcurve";
import { field, find, offerDownloads, say } from "./dom";
import { EXAMPLES } from "./examples";
import type { Jobs, Result, Source } from "./jobs";
import { keep, recall } from "./store";
import type { Reply } from "./worker";

interface Work {
  /** With their content, since a dropped file may change or go. */
  sources: Source[];
  tolerance: string;
  options: string;
  result?: Result;
}

/** The browser's memory ends well before the library's limit. */
const MOST_BYTES = 300e6;

/** Each job has a worker of its own. Ending that cancels the job, and gives back all its memory. */
function run<Name extends keyof Jobs>(
  name: Name,
  values: Parameters<Jobs[Name]>,
  signal?: AbortSignal,
  onProgress?: (fraction: number) => void,
): Promise<ReturnType<Jobs[Name]>> {
  const worker = new Worker("worker.js", { type: "module" });
  return new Promise<ReturnType<Jobs[Name]>>((resolve, reject) => {
    signal?.addEventListener("abort", () => reject(signal.reason));
    worker.onerror = (event) => reject(new Error(event.message ?? "the worker did not start"));
    worker.onmessage = ({ data }: MessageEvent<Reply>) => {
      if ("fraction" in data) onProgress?.(data.fraction);
      else if ("failure" in data) reject(new Error(data.failure));
      else resolve(data.result as ReturnType<Jobs[Name]>);
    };
    worker.postMessage([name, values]);
  }).finally(() => worker.terminate());
}

function toleranceOf(typed: string): number | undefined {
  if (typed.trim() === "") return undefined;
  const value = Number(typed.replace(",", "."));
  if (!(value > 0 && Number.isFinite(value)))
    throw new Error(`The tolerance is "${typed}", and must be a positive number.`);
  return value;
}

/** As the library's messages name them: `columns=1,2,3`. */
function optionsOf(typed: string): ReadOptions {
  const pairs = (typed.match(/[^\s`]+/g) ?? []).map((pair) => {
    const [name, value] = pair.split("=");
    if (!value) throw new Error(`"${pair}" is no option such as columns=1,2,3.`);
    return name === "row_length"
      ? ["rowLength", Number(value)]
      : [name, name === "outline" ? Number(value) : value];
  });
  return Object.fromEntries(pairs);
}

export class Fitting {
  #work: Work = { sources: [], tolerance: "", options: "" };
  #running?: AbortController;
  /** Files are read at their own pace, and those that were opened last count. */
  #openings = 0;

  constructor(
    private readonly section: HTMLElement,
    private readonly job: "curve" | "surface",
    private readonly show: (result: Result | undefined) => void,
    private readonly showFiles: (sources: Source[]) => void = () => {},
  ) {
    find<HTMLFormElement>(section, "form").onsubmit = (event) => {
      event.preventDefault();
      this.#fit();
    };
    field(section, "cancel").onclick = () => this.#running?.abort(new Error("The fit was cancelled."));
    const picker = field(section, "files");
    picker.onchange = () => {
      this.open([...(picker.files ?? [])]);
      picker.value = "";
    };
    section.ondragover = () => section.classList.add("dropping");
    section.ondragleave = () => section.classList.remove("dropping");
    section.ondrop = ({ dataTransfer }) => {
      section.classList.remove("dropping");
      this.open([...(dataTransfer?.files ?? [])]);
    };
    for (const button of section.querySelectorAll<HTMLButtonElement>('[name="example"]')) {
      button.onclick = () => this.#openExample(button.value);
    }
    offerDownloads(section, async (format) => {
      const { sources, result } = this.#work;
      const solid = section.querySelector('[name="solid"]:checked') !== null;
      const bytes = await run("encoded", [result?.json ?? "", format, result?.units, solid]);
      return new File([bytes], `${sources[0].name.replace(/\.[^.]*$/, "")}-fit.${format}`);
    });
  }

  async start(): Promise<void> {
    const kept = await recall<Work>(this.job);
    if (this.#openings > 0) return;
    if (!kept) return this.#openExample(field(this.section, "example").value);
    this.#work = kept;
    field(this.section, "tolerance").value = kept.tolerance;
    field(this.section, "options").value = kept.options;
    this.showFiles(kept.sources);
    if (kept.result) this.#present();
    else await this.#fit();
  }

  /** Another file may be of any size, and form, so by default the settings start anew. */
  async open(files: File[], tolerance = "", options = ""): Promise<void> {
    if (files.length === 0) return;
    const opening = ++this.#openings;
    try {
      if (this.job === "curve" && files.length > 1)
        throw new Error("A curve takes one file. Sections go on the next tab.");
      if (files.reduce((sum, file) => sum + file.size, 0) > MOST_BYTES) {
        throw new Error(`This page takes up to ${MOST_BYTES / 1e6} MB. The command line takes more.`);
      }
      const sources = await Promise.all(
        files.map(async (file) => ({ name: file.name, bytes: await file.arrayBuffer() })),
      );
      if (opening !== this.#openings) return;
      this.#work.sources = sources;
    } catch (failure) {
      return say(this.section, failure);
    }
    field(this.section, "tolerance").value = tolerance;
    field(this.section, "options").value = options;
    this.showFiles(this.#work.sources);
    await this.#fit();
  }

  #openExample(name: string): Promise<void> {
    const { files, tolerance } = EXAMPLES[name]();
    return this.open(files, tolerance);
  }

  async #fit(): Promise<void> {
    const [own, bar] = [new AbortController(), find<HTMLProgressElement>(this.section, "progress")];
    this.#running?.abort();
    this.#running = own;
    const [tolerance, options] = ["tolerance", "options"].map((name) => field(this.section, name).value);
    const work: Work = { sources: this.#work.sources, tolerance, options };
    this.#work = work;
    bar.removeAttribute("value");
    say(this.section, "");
    this.#present();
    try {
      const values: Parameters<Jobs["curve"]> = [work.sources, optionsOf(options), toleranceOf(tolerance)];
      work.result = await run(this.job, values, own.signal, (value) => Object.assign(bar, { value }));
    } catch (failure) {
      if (this.#running === own) say(this.section, failure);
    }
    if (this.#running !== own) return;
    this.#running = undefined;
    this.#present();
  }

  #present(): void {
    const [{ result }, isBusy] = [this.#work, this.#running !== undefined];
    keep(this.job, this.#work);
    find(this.section, "progress").hidden = field(this.section, "cancel").disabled = !isBusy;
    field(this.section, "downloads").disabled = !result;
    field(this.section, "report").value = result?.report ?? "";
    this.show(result);
  }
}
