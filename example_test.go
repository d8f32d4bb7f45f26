package mulsat_test

import (
	"bytes"
	"context"
	"fmt"
	"log"
	"strings"

	"github.com/mulsat/mulsat"
	"github.com/mulsat/mulsat/cnf"
	"github.com/mulsat/mulsat/encode"
	"github.com/mulsat/mulsat/proof"
	"github.com/mulsat/mulsat/proof/check"
)

func ExampleSolve() {
	f, err := cnf.Read(strings.NewReader("p cnf 2 2\n1 2 0\n-1 0\n"), cnf.ReadOptions{})
	if err != nil {
		log.Fatal(err)
	}
	result, err := mulsat.Solve(context.Background(), f, mulsat.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Status, result.Model[1:])
	// Output: SATISFIABLE [false true]
}

func ExampleSolve_proof() {
	miter, err := encode.Identity("x*y == x*y", encode.Options{Bits: 6, Left: encode.Array, Right: encode.Dadda})
	if err != nil {
		log.Fatal(err)
	}
	ctx := context.Background()
	var lrat bytes.Buffer
	result, err := mulsat.Solve(ctx, miter.Formula, mulsat.Options{Proof: &lrat, ProofFormat: proof.LRAT})
	if err != nil {
		log.Fatal(err)
	}
	_, err = check.Verify(ctx, miter.Formula, &lrat, check.Options{})
	fmt.Println(result.Status, err == nil)
	// Output: UNSATISFIABLE true
}

func ExampleVerify() {
	verdict, err := mulsat.Verify(context.Background(), "x*(y+z) == x*y + x*z", encode.Options{Bits: 4}, mulsat.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("holds:", verdict.Status == mulsat.Unsatisfiable, "checked:", verdict.Checked != nil)
	// Output: holds: true checked: true
}

func ExampleVerify_counterexample() {
	verdict, err := mulsat.Verify(context.Background(), "x^3 + 2*x == 3*x^2", encode.Options{Bits: 2}, mulsat.Options{})
	if err != nil {
		log.Fatal(err)
	}
	c := verdict.Counterexample
	fmt.Println(c.Operands[0].Name, "=", c.Operands[0].Value, "gives", c.Left, "and", c.Right)
	// Output: x = 3 gives 33 and 27
}
