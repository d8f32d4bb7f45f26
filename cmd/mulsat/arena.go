package main

import _ "github.com/mulsat/mulsat/internal/limit/arena" // survive ulimit -v
