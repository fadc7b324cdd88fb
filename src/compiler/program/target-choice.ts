import type { Span } from '../../../grammar/syntax.js';
import { applyLayoutFile, readLayoutFile } from '../../displays/layout/layout-file.js';
import { TARGET_NAMES, wrongTargetWarning } from '../../displays/targets/index.js';
import type { Target } from '../../displays/targets/target.js';
import { NO_BYTES } from '../../support/bytes.js';
import { InputError } from '../../support/errors.js';
import type { FileSystem } from '../../support/file-system.js';
import { FollowOn, type Place, SourceError } from '../diagnostics/diagnostics.js';
import type { Reporter } from '../diagnostics/reporter.js';

const NO_TARGET = 'the source does not say which display it is for';
const NO_TARGET_FIX = `start the source with a line such as ${TARGET_NAMES[1]} "title", or pass --target`;

export function warnIfUnsupported(reporter: Reporter, place: Place, name: string, taken: Target): void {
  const warning = wrongTargetWarning(name, taken);
  if (warning) reporter.warn('unsupported-model', place, ...warning);
}

/** Holds the target and the title that the source or --target has named. */
export class TargetChoice {
  title = NO_BYTES;
  target?: Target;
  /** The line that names the target. Undefined if only --target names it. */
  place?: Place;
  private lackIsReported = false;

  constructor(
    private readonly layoutFile?: string,
    private readonly fileSystem?: FileSystem,
  ) {}

  choose(named: Target, place?: Place): Target {
    this.target ??= this.layoutFile ? applyLayoutFile(named, readLayoutFile(this.layoutFile, this.fileSystem)) : named;
    this.place = place;
    return this.target;
  }

  /** Call this when the line that names the target has an error. Later lines then do not report a missing target. */
  markFailed(): void {
    this.lackIsReported = true;
  }

  require(span: Span): Target {
    if (this.target) return this.target;
    if (this.lackIsReported) throw new FollowOn();
    this.markFailed();
    throw new SourceError(span, NO_TARGET, NO_TARGET_FIX);
  }

  finish(): { target: Target; title: Uint8Array } {
    if (!this.target) throw new InputError(NO_TARGET, NO_TARGET_FIX);
    return { target: this.target, title: this.title };
  }
}
