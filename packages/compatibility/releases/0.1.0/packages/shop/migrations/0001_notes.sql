create extension citext;

create table notes (
    id bigint generated always as identity primary key,
    title citext not null unique
);

