package loadtest

import (
	"io"
	"math/rand/v2"
	"net"
	"sync"
	"sync/atomic"
	"testing"
	"time"
)

// proxy passes connections on to a server on loopback. Every request arrives, and some responses do not.
type proxy struct {
	listener              net.Listener
	upstream              string
	relays                sync.WaitGroup
	dropped, cut, delayed atomic.Int64
}

func startProxy(t *testing.T, upstream string) *proxy {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	p := &proxy{listener: listener, upstream: upstream}
	p.relays.Go(func() {
		for number := uint64(0); ; number++ {
			conn, err := listener.Accept()
			if err != nil {
				return
			}
			p.relays.Go(func() { p.relay(conn, rand.New(rand.NewPCG(seed, number))) })
		}
	})
	return p
}

func (p *proxy) url() string { return "http://" + p.listener.Addr().String() }

// close waits for every connection to end, which one that the client has leaked never does.
func (p *proxy) close(t *testing.T) {
	p.listener.Close()
	ended := make(chan struct{})
	go func() {
		p.relays.Wait()
		close(ended)
	}()
	select {
	case <-ended:
	case <-time.After(20 * time.Second):
		t.Error("a connection is still open")
	}
}

func (p *proxy) relay(conn net.Conn, random *rand.Rand) {
	defer conn.Close()
	server, err := net.Dial("tcp", p.upstream)
	if err != nil {
		return
	}
	defer server.Close()
	p.relays.Go(func() {
		_, _ = io.Copy(server, conn)
		server.Close()
	})
	piece := make([]byte, 16<<10)
	for {
		n, err := server.Read(piece)
		if err != nil {
			return
		}
		switch fate := random.IntN(100); {
		case fate < 2:
			p.dropped.Add(1)
			return
		case fate < 4: // in the status line, the headers or the body
			p.cut.Add(1)
			_, _ = conn.Write(piece[:random.IntN(n)])
			return
		case fate < 8:
			p.delayed.Add(1)
			time.Sleep(time.Duration(random.IntN(50)) * time.Millisecond)
		}
		if _, err := conn.Write(piece[:n]); err != nil {
			return
		}
	}
}
