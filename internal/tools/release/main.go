// Command release builds the archives for Windows, macOS and Linux into dist/.
// Run it from the root of the checkout:
//
//	go run ./internal/tools/release 1.0.0
//
// Targets after the version, such as linux/amd64, make it build only those.
package main

import (
	"archive/tar"
	"archive/zip"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
)

const command = "./cmd/adjust"

// A target is a system and a processor, by Go's names for them.
type target struct{ system, processor string }

func (t target) goCommand(args ...string) *exec.Cmd {
	c := exec.Command("go", args...)
	c.Env, c.Stderr = append(os.Environ(), "CGO_ENABLED=0", "GOOS="+t.system, "GOARCH="+t.processor), os.Stderr
	return c
}

func main() {
	log.SetFlags(0)
	if len(os.Args) < 2 {
		log.Fatal("usage: go run ./internal/tools/release VERSION [SYSTEM/PROCESSOR...]")
	}
	targets := os.Args[2:]
	if len(targets) == 0 {
		targets = []string{"linux/amd64", "linux/arm64", "windows/amd64", "windows/arm64", "darwin/amd64", "darwin/arm64"}
	}
	for _, name := range targets {
		system, processor, _ := strings.Cut(name, "/")
		if err := release(os.Args[1], target{system, processor}); err != nil {
			log.Fatal(err)
		}
	}
}

func release(version string, t target) error {
	root, err := os.MkdirTemp("", "release")
	if err != nil {
		return err
	}
	defer os.RemoveAll(root)
	name := fmt.Sprintf("netadjust-%s-%s-%s", version, t.system, t.processor)
	if err := gather(filepath.Join(root, name), version, t); err != nil {
		return err
	}
	path, pack := filepath.Join("dist", name+".tar.gz"), packTar
	if t.system == "windows" {
		path, pack = filepath.Join("dist", name+".zip"), packZip
	}
	if err := os.MkdirAll("dist", 0o777); err != nil {
		return err
	}
	file, err := os.Create(path)
	if err != nil {
		return err
	}
	fmt.Println(path)
	return errors.Join(pack(file, os.DirFS(root)), file.Close())
}

// gather puts the manual, the licence notices and the command into a folder.
func gather(folder, version string, t target) error {
	if err := copyManual(folder); err != nil {
		return err
	}
	packages, err := t.packages()
	if err != nil {
		return err
	}
	text, err := notices(packages)
	if err != nil {
		return err
	}
	build := t.goCommand("build", "-trimpath", "-ldflags", "-s -w -X main.version="+version, "-o", folder, command)
	return errors.Join(os.WriteFile(filepath.Join(folder, "NOTICES.txt"), text, 0o666), build.Run())
}

// copyManual copies the manual and all that it links to, the examples too.
func copyManual(folder string) error {
	for _, tree := range []string{"README.md", "docs", "examples", "network/input/internal/heading/words.txt"} {
		err := filepath.WalkDir(tree, func(path string, entry fs.DirEntry, err error) error {
			if err != nil || entry.IsDir() || filepath.Ext(path) == ".go" {
				return err
			}
			data, err := os.ReadFile(path)
			path = filepath.Join(folder, path)
			return errors.Join(err, os.MkdirAll(filepath.Dir(path), 0o777), os.WriteFile(path, data, 0o666))
		})
		if err != nil {
			return err
		}
	}
	return nil
}

func packZip(w io.Writer, files fs.FS) error {
	archive := zip.NewWriter(w)
	return errors.Join(archive.AddFS(files), archive.Close())
}

// packTar sets the modes itself, so that an archive made on Windows still holds
// a command that runs.
func packTar(w io.Writer, files fs.FS) error {
	compressed := gzip.NewWriter(w)
	archive := tar.NewWriter(compressed)
	err := fs.WalkDir(files, ".", func(path string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		data, readErr := fs.ReadFile(files, path)
		info, infoErr := entry.Info()
		if err := errors.Join(readErr, infoErr); err != nil {
			return err
		}
		header := &tar.Header{Name: path, Size: int64(len(data)), Mode: 0o644, ModTime: info.ModTime()}
		if entry.Name() == "adjust" {
			header.Mode = 0o755
		}
		if err := archive.WriteHeader(header); err != nil {
			return err
		}
		_, err = archive.Write(data)
		return err
	})
	return errors.Join(err, archive.Close(), compressed.Close())
}
