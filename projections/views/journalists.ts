import { defineList } from '../define.ts';
import { accounts, nameOf } from '../state/accounts.ts';

export interface JournalistRow {
  readonly uuid: string;
  readonly username: string;
  readonly firstName: string | null;
  readonly lastName: string | null;
  /** Null for the placeholder that stands for deleted accounts. */
  readonly name: string | null;
}

export const journalists = defineList({
  name: 'journalists',
  about: "The server's accounts",
  select: (read): readonly JournalistRow[] =>
    [...read.state(accounts).values()]
      .map(({ journalist: uuid, username, firstName, lastName }) => ({
        uuid,
        username,
        firstName,
        lastName,
        name: nameOf(read, uuid),
      }))
      .sort((a, b) => (`${a.username} ${a.uuid}` < `${b.username} ${b.uuid}` ? -1 : 1)),
  key: (row) => row.uuid,
});
