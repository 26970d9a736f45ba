package main

import (
	"io"
	"log"
	"net/http"
	"os"
	"path/filepath"
)

var folder = os.Getenv("FOLDER")

func save(r *http.Request) error {
	form, err := r.MultipartReader()
	if err != nil {
		return err
	}
	part, err := form.NextPart()
	if err != nil {
		return err
	}
	file, err := os.Create(filepath.Join(folder, filepath.Base(part.FormName())))
	if err != nil {
		return err
	}
	defer file.Close()
	if _, err := io.Copy(file, part); err != nil {
		return err
	}
	return file.Sync()
}

func main() {
	http.HandleFunc("/upload", func(w http.ResponseWriter, r *http.Request) {
		if err := save(r); err != nil {
			http.Error(w, err.Error(), http.StatusBadRequest)
		}
	})
	http.Handle("/files/", http.StripPrefix("/files/", http.FileServer(http.Dir(folder))))
	log.Fatal(http.ListenAndServe("127.0.0.1:"+os.Getenv("PORT"), nil))
}
