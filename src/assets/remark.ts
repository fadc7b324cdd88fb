/** What a conversion tells the user. The message follows the file's name. */
export type Remark =
  | { note: 'resized' | 'made-monochrome' | 'alpha-as-ink' | 'flat-dithered'; message: string }
  | { warning: 'frame-delay' | 'hidden-face' | 'svg-link' | 'svg-text'; message: string; fix: string };
