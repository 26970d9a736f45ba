package main

import (
	"context"
	"encoding/json"
	"log"
	"math/rand"
	"os"

	"github.com/jackc/pgx/v4/pgxpool"
	"github.com/valyala/fasthttp"
)

type item struct {
	ID   int64  `json:"id"`
	Name string `json:"name"`
}

const (
	selectItem = "select id, name from items where id = $1"
	viewItem   = "update items set views = views + 1 where id = $1 returning id, name"
)

func randomItem(pool *pgxpool.Pool, sql string) (found item, err error) {
	err = pool.QueryRow(context.Background(), sql, rand.Intn(10000)+1).Scan(&found.ID, &found.Name)
	return
}

func randomItems(pool *pgxpool.Pool) (found [20]item, err error) {
	for index := 0; index < len(found) && err == nil; index++ {
		found[index], err = randomItem(pool, selectItem)
	}
	return
}

func main() {
	config, err := pgxpool.ParseConfig(os.Getenv("DATABASE_URL"))
	if err != nil {
		log.Fatal(err)
	}
	config.MaxConns = 16
	pool, err := pgxpool.ConnectConfig(context.Background(), config)
	if err != nil {
		log.Fatal(err)
	}
	handle := func(ctx *fasthttp.RequestCtx) {
		var found any
		var err error
		switch string(ctx.Path()) {
		case "/item":
			found, err = randomItem(pool, selectItem)
		case "/items":
			found, err = randomItems(pool)
		case "/view":
			found, err = randomItem(pool, viewItem)
		default:
			ctx.NotFound()
			return
		}
		if err != nil {
			ctx.Error(err.Error(), fasthttp.StatusInternalServerError)
			return
		}
		body, _ := json.Marshal(found)
		ctx.SetContentType("application/json")
		ctx.SetBody(body)
	}
	server := fasthttp.Server{Handler: handle, NoDefaultServerHeader: true}
	log.Fatal(server.ListenAndServe("127.0.0.1:" + os.Getenv("PORT")))
}
