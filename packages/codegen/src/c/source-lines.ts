import type { Database } from "@nexacore/query";
import { displayPath, type ItemId, tokenPositions } from "@nexacore/semantics";
import { NO_POSITION, type Position } from "../mir/mir.ts";
import { moduleToken } from "../specialise/symbols.ts";
import { cString } from "./literals.ts";

/** Stands as the file of code that has no source, so that no real path reaches a binary. */
export const GENERATED_FILE = '#line 1 "<generated>"\n';

/** A few blank lines are shorter than a `#line`. */
const LONGEST_GAP = 4;

/** Lays statements out so that one line of C is one line of the source. */
export class SourceLines {
  text = "";
  line = 1;
  column = 1;
  /** As a C string. Null when the code has no source. */
  readonly file: string | null;
  readonly firstDirective: string;
  private readonly positionOf: ReturnType<typeof tokenPositions> | null;
  private at: Position = NO_POSITION;
  private writtenLine: number;

  constructor(
    db: Database,
    private readonly item: ItemId,
    start: Position,
  ) {
    this.file = start === NO_POSITION ? null : cString(displayPath(db, item.module)).literal;
    this.positionOf = start === NO_POSITION ? null : tokenPositions(db, item);
    this.moveTo(start);
    this.writtenLine = this.line;
    this.firstDirective = this.file ? `#line ${this.line} ${this.file}\n` : GENERATED_FILE;
  }

  get moduleToken(): string {
    return moduleToken(this.item.module);
  }

  moveTo(at: Position): void {
    if (at === this.at || at === NO_POSITION || !this.positionOf) return;
    this.at = at;
    const { line, column } = this.positionOf(at);
    this.line = line;
    this.column = column;
  }

  write(statement: string): void {
    const gap = this.line - this.writtenLine;
    if (gap === 0) this.text += ` ${statement}`;
    else if (gap > 0 && gap <= LONGEST_GAP) this.text += `${"\n".repeat(gap)}  ${statement}`;
    else this.text += `\n#line ${this.line}\n  ${statement}`;
    this.writtenLine = this.line;
  }
}
