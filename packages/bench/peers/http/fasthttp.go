package main

import (
	"encoding/json"
	"log"
	"os"

	"github.com/valyala/fasthttp"
)

type greeting struct {
	Message string `json:"message"`
	ID      int    `json:"id"`
}

func handle(ctx *fasthttp.RequestCtx) {
	if string(ctx.Path()) != "/json" {
		ctx.NotFound()
		return
	}
	body, _ := json.Marshal(greeting{"Hello, World!", 1})
	ctx.SetContentType("application/json")
	ctx.SetBody(body)
}

func main() {
	server := fasthttp.Server{Handler: handle, NoDefaultServerHeader: true}
	log.Fatal(server.ListenAndServe("127.0.0.1:" + os.Getenv("PORT")))
}
