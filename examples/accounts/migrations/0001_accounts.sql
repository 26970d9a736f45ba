create table users (
    id uuid primary key,
    email text not null unique,
    password_hash text not null
);

create table uploads (
    id uuid primary key,
    owner_id uuid not null references users,
    name text not null,
    size bigint not null
);

create index on uploads (owner_id);
