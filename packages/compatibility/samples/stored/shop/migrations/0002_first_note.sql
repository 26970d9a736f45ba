-- Applied twice, this would fail.
insert into notes (title) values ('Grüße');
