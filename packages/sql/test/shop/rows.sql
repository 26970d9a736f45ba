insert into users (id, email, nickname, age, tags) values
    (101, 'a@example.com', 'ann', 30, '{x}'), (102, 'b@example.com', null, null, null),
    (103, 'c@example.com', 'cy', null, null), (104, 'd@example.com', null, 40, '{y}');
insert into orders values
    (1, 101, 10, 'gift', 'paid', now()), (2, 101, 20, null, 'open', null), (3, 102, 5, null, 'open', null),
    (104, 102, 7, null, 'open', null);
insert into lines values (1, 'pen'), (9, 'lost');
refresh materialized view emails;
