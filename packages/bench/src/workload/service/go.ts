import type { Queries, ServiceLanguage } from "./shape.ts";

/** On net/http and pgx v4. */
export const go: ServiceLanguage = {
  folder: "go",
  storePath: (r) => `things${r}/store.go`,
  store,
  handlersPath: (r) => `things${r}/handlers.go`,
  handlers,
  otherFiles: (resources) => ({ "web/web.go": WEB, "main.go": main(resources) }),
};

const WEB = `package web

import (
	"encoding/json"
	"errors"
	"net/http"
	"strconv"

	"github.com/jackc/pgx/v4"
)

type Page[T any] struct {
	Items []T    \`json:"items"\`
	Next  *int64 \`json:"next"\`
}

func Number(text string, otherwise int64) int64 {
	if n, err := strconv.ParseInt(text, 10, 64); err == nil {
		return n
	}
	return otherwise
}

func Reply(w http.ResponseWriter, status int, value any, err error) {
	if errors.Is(err, pgx.ErrNoRows) {
		http.Error(w, "no such thing", 404)
	} else if err != nil {
		http.Error(w, "failed", 500)
	} else {
		w.Header().Set("Content-Type", "application/json")
		w.WriteHeader(status)
		json.NewEncoder(w).Encode(value)
	}
}

func Done(w http.ResponseWriter, done bool, otherwise int, err error) {
	if err != nil {
		w.WriteHeader(500)
	} else if done {
		w.WriteHeader(204)
	} else {
		w.WriteHeader(otherwise)
	}
}
`;

function main(resources: readonly number[]): string {
  return `package main

import (
	"context"
	"log"
	"net/http"
	"os"

${resources.map((r) => `\t"./things${r}"\n`).join("")}	"./web"
	"github.com/jackc/pgx/v4/pgxpool"
)

func main() {
	config, err := pgxpool.ParseConfig(os.Getenv("DATABASE_URL"))
	if err != nil {
		log.Fatal(err)
	}
	config.LazyConnect = true
	pool, err := pgxpool.ConnectConfig(context.Background(), config)
	if err != nil {
		log.Fatal(err)
	}
	http.HandleFunc("/salt", func(w http.ResponseWriter, r *http.Request) {
		web.Reply(w, 200, ${resources.map((r) => `things${r}.Salt()`).join("+")}, nil)
	})
${resources.map((r) => `\thttp.Handle("/things${r}/", things${r}.Routes(pool))\n`).join("")}	log.Fatal(http.ListenAndServe("127.0.0.1:"+os.Getenv("PORT"), nil))
}
`;
}

function store(r: number, queries: Queries): string {
  return `package things${r}

import (
	"context"
	"time"

	"github.com/jackc/pgx/v4"
	"github.com/jackc/pgx/v4/pgxpool"
)

type Thing struct {
	ID        int64     \`json:"id"\`
	Name      string    \`json:"name"\`
	Note      *string   \`json:"note"\`
	Stock     int64     \`json:"stock"\`
	Tags      []string  \`json:"tags"\`
	CreatedAt time.Time \`json:"created_at"\`
}

type NewThing struct {
	Name  string   \`json:"name"\`
	Note  *string  \`json:"note"\`
	Stock int64    \`json:"stock"\`
	Tags  []string \`json:"tags"\`
}

func scan(row pgx.Row) (t Thing, err error) {
	err = row.Scan(&t.ID, &t.Name, &t.Note, &t.Stock, &t.Tags, &t.CreatedAt)
	return
}

func list(ctx context.Context, pool *pgxpool.Pool, after, limit int64) ([]Thing, error) {
	rows, err := pool.Query(ctx, "${queries.list}", after, limit)
	if err != nil {
		return nil, err
	}
	defer rows.Close()
	items := []Thing{}
	for rows.Next() {
		item, err := scan(rows)
		if err != nil {
			return nil, err
		}
		items = append(items, item)
	}
	return items, rows.Err()
}

func find(ctx context.Context, pool *pgxpool.Pool, id int64) (Thing, error) {
	return scan(pool.QueryRow(ctx, "${queries.find}", id))
}

func insert(ctx context.Context, pool *pgxpool.Pool, n NewThing) (Thing, error) {
	return scan(pool.QueryRow(ctx, "${queries.insert}", n.Name, n.Note, n.Stock, n.Tags))
}

func transfer(ctx context.Context, pool *pgxpool.Pool, from, to, count int64) (bool, error) {
	tx, err := pool.Begin(ctx)
	if err != nil {
		return false, err
	}
	defer tx.Rollback(ctx)
	taken, err := tx.Exec(ctx, "${queries.take}", from, count)
	if err != nil {
		return false, err
	}
	given, err := tx.Exec(ctx, "${queries.give}", to, count)
	if err != nil || taken.RowsAffected() == 0 || given.RowsAffected() == 0 {
		return false, err
	}
	return true, tx.Commit(ctx)
}

func remove(ctx context.Context, pool *pgxpool.Pool, id int64) (bool, error) {
	tag, err := pool.Exec(ctx, "${queries.remove}", id)
	return tag.RowsAffected() > 0, err
}
`;
}

function handlers(r: number, salt: number): string {
  return `package things${r}

import (
	"encoding/json"
	"net/http"
	"strings"

	"../web"
	"github.com/jackc/pgx/v4/pgxpool"
)

func Salt() int {
	return ${salt}
}

func Routes(pool *pgxpool.Pool) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		ctx := r.Context()
		first, rest, _ := strings.Cut(strings.TrimPrefix(r.URL.Path, "/things${r}/"), "/")
		id := web.Number(first, 0)
		switch {
		case first == "" && r.Method == "GET":
			items, err := list(ctx, pool, web.Number(r.FormValue("after"), 0), web.Number(r.FormValue("limit"), 20))
			page := web.Page[Thing]{Items: items}
			if len(items) > 0 {
				page.Next = &items[len(items)-1].ID
			}
			web.Reply(w, 200, page, err)
		case first == "" && r.Method == "POST":
			n := NewThing{Tags: []string{}}
			if json.NewDecoder(r.Body).Decode(&n) != nil || n.Name == "" || len(n.Name) > 200 || n.Stock < 0 {
				http.Error(w, "invalid", 422)
				return
			}
			created, err := insert(ctx, pool, n)
			web.Reply(w, 201, created, err)
		case rest == "transfer" && r.Method == "POST":
			var body struct{ To, Count int64 }
			if json.NewDecoder(r.Body).Decode(&body) != nil || body.Count <= 0 {
				http.Error(w, "invalid", 422)
				return
			}
			moved, err := transfer(ctx, pool, id, body.To, body.Count)
			web.Done(w, moved, 409, err)
		case r.Method == "DELETE":
			removed, err := remove(ctx, pool, id)
			web.Done(w, removed, 404, err)
		default:
			found, err := find(ctx, pool, id)
			web.Reply(w, 200, found, err)
		}
	}
}
`;
}
