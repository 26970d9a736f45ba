CREATE EXTENSION IF NOT EXISTS citext WITH SCHEMA public;
CREATE TABLE public.nexacore_formats (
    name text NOT NULL,
    format integer NOT NULL
);
CREATE TABLE public.nexacore_jobs (
    id bigint NOT NULL,
    queue text NOT NULL,
    payload json NOT NULL,
    run_at timestamp with time zone NOT NULL,
    attempts bigint DEFAULT 0 NOT NULL,
    claim uuid,
    error text,
    failed_at timestamp with time zone,
    created_at timestamp with time zone DEFAULT now() NOT NULL
);
ALTER TABLE public.nexacore_jobs ALTER COLUMN id ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME public.nexacore_jobs_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.nexacore_migrations (
    version bigint NOT NULL,
    file text NOT NULL,
    checksum text NOT NULL,
    applied_at timestamp with time zone DEFAULT now() NOT NULL
);
CREATE TABLE public.notes (
    id bigint NOT NULL,
    title public.citext NOT NULL
);
ALTER TABLE public.notes ALTER COLUMN id ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME public.notes_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
INSERT INTO public.nexacore_formats (name, format) VALUES ('nexacore_migrations', 1);
INSERT INTO public.nexacore_formats (name, format) VALUES ('nexacore_jobs', 1);
INSERT INTO public.nexacore_jobs (id, queue, payload, run_at, attempts, claim, error, failed_at, created_at) OVERRIDING SYSTEM VALUE VALUES (2, 'mail', '{"to":"failed"}', '2026-12-24 23:49:22.977486+00', 1, NULL, 'no such mailbox', '2026-12-24 23:48:52.977743+00', '2026-12-24 23:48:52.973757+00');
INSERT INTO public.nexacore_jobs (id, queue, payload, run_at, attempts, claim, error, failed_at, created_at) OVERRIDING SYSTEM VALUE VALUES (3, 'mail', '{"to":"postponed"}', '2026-12-25 00:08:56.74624+00', 1, NULL, 'no such mailbox', NULL, '2026-12-24 23:48:52.979733+00');
INSERT INTO public.nexacore_jobs (id, queue, payload, run_at, attempts, claim, error, failed_at, created_at) OVERRIDING SYSTEM VALUE VALUES (4, 'mail', '{"to":"abandoned"}', '2026-12-25 00:18:53.303039+00', 1, 'cb839873-c818-43be-ad4e-f86332677fd0', NULL, NULL, '2026-12-24 23:48:53.302284+00');
INSERT INTO public.nexacore_jobs (id, queue, payload, run_at, attempts, claim, error, failed_at, created_at) OVERRIDING SYSTEM VALUE VALUES (5, 'mail', '{"to":"running"}', '2026-12-25 23:48:53.656604+00', 1, 'a44e2c4e-060f-4526-a03e-f4658dc1dd4a', NULL, NULL, '2026-12-24 23:48:53.655478+00');
INSERT INTO public.nexacore_jobs (id, queue, payload, run_at, attempts, claim, error, failed_at, created_at) OVERRIDING SYSTEM VALUE VALUES (6, 'mail', '{"to":"ready"}', '2026-12-24 23:48:53.98026+00', 0, NULL, NULL, NULL, '2026-12-24 23:48:53.98013+00');
INSERT INTO public.nexacore_jobs (id, queue, payload, run_at, attempts, claim, error, failed_at, created_at) OVERRIDING SYSTEM VALUE VALUES (7, 'mail', '{"to":"scheduled"}', '2027-01-23 23:48:53.980626+00', 0, NULL, NULL, NULL, '2026-12-24 23:48:53.980593+00');
INSERT INTO public.nexacore_jobs (id, queue, payload, run_at, attempts, claim, error, failed_at, created_at) OVERRIDING SYSTEM VALUE VALUES (8, 'other', '{"to":"elsewhere"}', '2026-12-24 23:48:53.98451+00', 0, NULL, NULL, NULL, '2026-12-24 23:48:53.984451+00');
INSERT INTO public.nexacore_migrations (version, file, checksum, applied_at) VALUES (1, '0001_notes.sql', 'cb4ef40bd602b97b97e29ef2510e096f9e4c72ca77cbc7175494e6226ac5a8e9', '2026-12-24 23:48:52.93758+00');
INSERT INTO public.nexacore_migrations (version, file, checksum, applied_at) VALUES (2, '0002_first_note.sql', 'b2ee36c4f1e06aba0f60ddb91400702c35b40dac56698f12c953da112d58ec63', '2026-12-24 23:48:52.961596+00');
INSERT INTO public.notes (id, title) OVERRIDING SYSTEM VALUE VALUES (1, 'Grüße');
INSERT INTO public.notes (id, title) OVERRIDING SYSTEM VALUE VALUES (2, 'it''s "kept"');
SELECT pg_catalog.setval('public.nexacore_jobs_id_seq', 8, true);
SELECT pg_catalog.setval('public.notes_id_seq', 2, true);
ALTER TABLE ONLY public.nexacore_formats
    ADD CONSTRAINT nexacore_formats_pkey PRIMARY KEY (name);
ALTER TABLE ONLY public.nexacore_jobs
    ADD CONSTRAINT nexacore_jobs_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.nexacore_migrations
    ADD CONSTRAINT nexacore_migrations_pkey PRIMARY KEY (version);
ALTER TABLE ONLY public.notes
    ADD CONSTRAINT notes_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.notes
    ADD CONSTRAINT notes_title_key UNIQUE (title);
CREATE INDEX nexacore_jobs_due ON public.nexacore_jobs USING btree (queue, run_at, id) WHERE (failed_at IS NULL);
