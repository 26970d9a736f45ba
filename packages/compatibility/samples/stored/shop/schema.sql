create table notes (
    id bigint generated always as identity primary key,
    title text not null
);

-- No migration makes this table, so a query of it passes the check only if this file is read.
create table archive (title text not null);
