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
		if string(ctx.Path()) != "/item" {
			ctx.NotFound()
			return
		}
		var found item
		row := pool.QueryRow(context.Background(), "select id, name from items where id = $1", rand.Intn(10000)+1)
		if err := row.Scan(&found.ID, &found.Name); err != nil {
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
