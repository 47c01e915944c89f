/** What the tool has told the plugin. Rolldown tells only the target, and Rollup nothing. */
export interface Setting {
  root?: string;
  isDevServer?: boolean;
  keepNames?: boolean;
  target?: string | string[];
  readonly classicScripts: Set<string>;
}
