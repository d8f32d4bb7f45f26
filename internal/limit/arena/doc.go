// Package arena lets a command run under a cap on its address space (ulimit -v).
// It is imported for its effect, and only by a main package.
//
// Where a C compiler is present, the flag parser's import of net links the C
// library, whose allocator reserves 64 MB of addresses for each thread. Under a
// cap that leaves the Go runtime none, and it crashes. The allocator reads its
// settings only at startup, so a capped process starts itself again with one
// arena. The package imports next to nothing, so that this happens before other
// packages have started threads.
package arena
