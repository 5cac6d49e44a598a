import { Session } from '../project/session.js';
import type { Relation } from '../table/relation.js';
import type { TableHandle } from '../table/table.js';

/** A session that makes every table anew, so that a second run reads its files as the first did. */
export class UnsharedSession extends Session {
  override async once(_identity: string, make: () => Promise<Relation>): Promise<TableHandle> {
    return this.fresh(await make());
  }
}
