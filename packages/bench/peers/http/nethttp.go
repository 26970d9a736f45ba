package main

import (
	"encoding/json"
	"log"
	"net/http"
	"os"
)

type greeting struct {
	Message string `json:"message"`
	ID      int    `json:"id"`
}

func main() {
	http.HandleFunc("/json", func(w http.ResponseWriter, _ *http.Request) {
		body, _ := json.Marshal(greeting{"Hello, World!", 1})
		w.Header().Set("Content-Type", "application/json")
		w.Write(body)
	})
	log.Fatal(http.ListenAndServe("127.0.0.1:"+os.Getenv("PORT"), nil))
}
