// One walk over a document's tree, which finds the examples with their settings and set-up.

import {
  type Block,
  findOpening,
  isClosed,
  isIgnored,
  languageOf,
  markerOf,
  readBlock,
} from "./fence.ts";
import { type HtmlToken, scanHtml } from "./html.ts";
import { type MarkdownNode, splitLines } from "./markdown.ts";
import { type Place, type Problem, problemAt } from "../common/problem.ts";
import { parseSettings, type Settings } from "./settings.ts";

export interface Example {
  block: Block;
  /** The blocks that precede it in its process, in document order. */
  setups: Block[];
  settings: Settings;
  skipped: boolean;
  /** Faults in its comments or its fence. With any, it fails without being run. */
  errors: Problem[];
}

export interface Selection {
  examples: Example[];
  /** Faults of the document that belong to no example, but may hide one. */
  errors: Problem[];
  warnings: Problem[];
  /** The fences that were left out for standing in no section. */
  unselected: number;
}

export interface Document extends Selection {
  /** Its name in reports. */
  name: string;
  /** Its absolute path, if it has one. */
  path?: string;
}

/** A usage or examples section. */
interface Scope {
  usage: boolean;
  firstBlock?: Block;
}

const RUN_COMMENT = /^\s*run(?:(?<disable>-disable)\s*$|(?![\w-])(?<pairs>[^]*))/;
const CONTAINERS = new Set(["root", "blockquote", "list", "listItem"]);

class Selector {
  readonly selection: Selection = { examples: [], errors: [], warnings: [], unselected: 0 };
  readonly #sections: (Place & { scope?: Scope })[] = [];
  #fileSetups: Block[] = [];
  /** The `run` comments since the last content. No pairs means `run-disable`. */
  #comments: (Place & { pairs?: string })[] = [];

  constructor(private readonly lines: readonly string[], private readonly all: boolean) {}

  get #scope(): Scope | undefined {
    return this.#sections.at(-1)?.scope;
  }

  get #selecting(): boolean {
    return this.all || this.#scope !== undefined;
  }

  walk(root: MarkdownNode): void {
    const pending = [root];
    for (let node; (node = pending.pop());) {
      if (node.type === "code") this.#code(node);
      else if (node.type === "html") this.#html(node);
      else if (!CONTAINERS.has(node.type) || !node.children?.length) this.#dropComments();
      for (const child of node.children?.toReversed() ?? []) pending.push(child);
    }
    this.#dropComments();
    for (const section of this.#sections) {
      this.#fail(section, "unclosed", "Cannot find the end of this section: add </section>");
    }
  }

  #fail(place: Place, rule: string, message: string): void {
    this.selection.errors.push(problemAt(place, rule, message));
  }

  #warn(place: Place, rule: string, message: string): void {
    this.selection.warnings.push(problemAt(place, rule, message));
  }

  #html(node: MarkdownNode): void {
    const html = splitLines(node.value ?? "").join("\n");
    for (const token of scanHtml(html, node.position?.start ?? { line: 1, column: 1 })) {
      if (token.kind === "comment") {
        const groups = RUN_COMMENT.exec(token.text)?.groups;
        if (groups) this.#comments.push({ ...token, pairs: groups.pairs });
      } else {
        this.#dropComments();
        this.#markup(token);
      }
    }
  }

  #markup(token: HtmlToken): void {
    if (token.kind === "open") {
      const usage = token.classes.includes("usage");
      const scope = usage || token.classes.includes("examples") ? { usage } : this.#scope;
      this.#sections.push({ ...token, scope });
    } else if (token.kind === "close" && !this.#sections.pop()) {
      this.#warn(token, "stray-section-end", "This </section> closes no section");
    } else if (token.kind === "unclosed" && findOpening(token.swallowed) >= 0) {
      this.#fail(
        token,
        "unclosed",
        `Cannot find the end of this ${token.opener}, which hides code`,
      );
    } else if (token.kind === "fence" && languageOf(token.info)) {
      if (!this.#selecting) this.selection.unselected++;
      else {
        const cause = "it is read as part of the HTML above it; put a blank line before it";
        this.#fail(token, "swallowed-fence", `Cannot run this fence: ${cause}`);
      }
    }
  }

  #takeSettings(errors: Problem[]): Settings {
    const settings: Settings = {};
    for (const comment of this.#comments.splice(0)) {
      try {
        if (comment.pairs !== undefined) Object.assign(settings, parseSettings(comment.pairs));
      } catch (error) {
        errors.push(problemAt(comment, "settings", (error as Error).message));
      }
    }
    return settings;
  }

  /** Comments apply to the block directly below them, and to no other. */
  #dropComments(): void {
    if (this.#comments.length === 0) return;
    const first = this.#comments.find(({ pairs }) => pairs !== undefined);
    if (first && this.#selecting) {
      this.#takeSettings(this.selection.errors);
      this.#warn(first, "unused-settings", "This run comment is not directly above an example");
    }
    this.#comments = [];
  }

  #fenceFaults(node: MarkdownNode, start: Place): Problem[] {
    const marker = markerOf(node, this.lines);
    const code = node.value ?? "";
    if (!marker) {
      if (this.#selecting && !node.lang && findOpening(code) === 0) {
        this.#warn(start, "indented-fence", "This fence is indented too far, so it is not run");
      }
      return [];
    }
    const ranOver = findOpening(code, marker) >= 0 && (this.#selecting || /<section\b/i.test(code));
    return !ranOver && isClosed(node, marker, this.lines)
      ? []
      : [problemAt(start, "unclosed", `Cannot find the end of this fence: add ${marker}`)];
  }

  #code(node: MarkdownNode): void {
    const errors = this.#fenceFaults(node, node.position?.start ?? { line: 1, column: 1 });
    const info = `${node.lang ?? ""} ${node.meta ?? ""}`;
    const language = languageOf(info);
    if (!language || !this.#selecting) {
      if (language) this.selection.unselected++;
      this.selection.errors.push(...errors);
      return this.#dropComments();
    }
    const block = readBlock(node, language, this.lines);
    const skipped = isIgnored(info) || this.#comments.some(({ pairs }) => pairs === undefined);
    const settings = this.#takeSettings(errors);
    const scope = this.#scope;
    const setups = scope?.firstBlock && !this.#fileSetups.includes(scope.firstBlock)
      ? [...this.#fileSetups, scope.firstBlock].sort((a, b) => a.line - b.line)
      : this.#fileSetups;
    this.selection.examples.push({ block, setups, settings, skipped, errors });
    if (skipped) return;
    if (scope?.usage) scope.firstBlock ??= block;
    if (settings.setup) this.#fileSetups = [...this.#fileSetups, block];
  }
}

/** Finds the examples in the tree of `source`, and leaves the tree as it is. */
export function selectExamples(tree: MarkdownNode, source: string, all: boolean): Selection {
  const selector = new Selector(splitLines(source), all);
  selector.walk(tree);
  return selector.selection;
}
