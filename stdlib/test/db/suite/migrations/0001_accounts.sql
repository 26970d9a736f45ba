create table accounts (
    id bigint generated always as identity primary key,
    email text not null constraint one_email unique,
    nickname text,
    balance integer not null default 100 check (balance >= 0)
);
comment on table accounts is 'braces {x}, "quotes", a \ and é😀';
