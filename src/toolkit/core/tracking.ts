/** What the leak tracker is told about the toolkit's resources. */
export interface Observer {
  /**
   * Notes the user's place, and returns the function that takes the new resource.
   * The place is found by depth, so only the very function that the user called may call this.
   */
  opening(kind: string): (resource: object) => void;
  closed(resource: object): void;
  held(owner: object, resource: unknown): void;
  released(owner: object, resource: object): void;
}

/** There is an observer only while `trackLeaks` runs. */
export const tracking: { observer?: Observer } = {};
