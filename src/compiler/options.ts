import type { AssetCache } from '../assets/jobs/cache.js';
import type { PictureOptions } from '../assets/pictures/options.js';
import type { FileSystem } from '../support/file-system.js';

export interface CompileOptions {
  /** The display, for a source that names none. */
  target?: string;
  /** More folders in which to find includes, pictures and fonts. */
  includeDirs?: readonly string[];
  /** Folders of TrueType and OpenType fonts. */
  fontDirs?: readonly string[];
  /** Constants by name, as KMC expressions. A name such as `!TITLE!` takes its value as text. */
  defines?: Readonly<Record<string, string | number>>;
  /** The encoding of sources that do not show their own, such as `cp437`. */
  encoding?: string;
  /** For a display without pages, the column of the table of translations to build, such as `de`. */
  language?: string;
  /** A layout file from `edipc adopt` or `edipc probe`. */
  layout?: string;
  /** If false, the folder that `edipc adopt` wrote beside the source is ignored. */
  adopted?: boolean;
  /** What follows -W on the command line: `no-NAME`, `error` or `error=NAME`. */
  warnings?: readonly string[];
}

/** What the caller lends to a build. */
export interface Environment {
  /** Where the project's files are read. The default is the disk. */
  fileSystem?: FileSystem;
  /** Keeps converted pictures and fonts from one build to the next. */
  cache?: AssetCache;
  /** Gives the stand-in fonts only the characters of the vendor's, to simulate a display as it is shipped. */
  vendorGlyphsOnly?: boolean;
}

/** What a source says about its upload. */
export interface UploadSettings {
  port?: string;
  usbDevice?: string;
  baud?: number;
  autoScan?: boolean;
  address?: number;
}

/** What directives set for the lines after them, and for the build as a whole. */
export interface Settings {
  /**
   * The picture options. Each change makes a new object, so that running conversions keep the options they started
   * with.
   */
  pictures: Readonly<Partial<PictureOptions>>;
  destination?: string;
  readonly upload: UploadSettings;
}
