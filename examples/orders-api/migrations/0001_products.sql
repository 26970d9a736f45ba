create table products (
    sku text primary key,
    name text not null,
    price numeric(12, 2) not null check (price >= 0),
    stock integer not null check (stock >= 0)
);
