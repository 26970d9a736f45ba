create type order_status as enum ('placed', 'confirmed', 'cancelled');

create table orders (
    id uuid primary key,
    email text not null,
    status order_status not null default 'placed',
    idempotency_key text,
    placed_at timestamptz not null default now(),
    unique (email, idempotency_key)
);

create table order_lines (
    order_id uuid not null references orders,
    sku text not null references products,
    quantity integer not null check (quantity > 0),
    -- As it was when the order was placed.
    price numeric(12, 2) not null,
    primary key (order_id, sku)
);
