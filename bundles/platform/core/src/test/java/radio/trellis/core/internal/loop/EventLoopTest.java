package radio.trellis.core.internal.loop;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** The simulator has one lane, so only this shows the order of the two. */
@Timeout(60)
class EventLoopTest {
    @Test
    void firstTasksOvertakeTheOthersButNotEachOther() throws IOException {
        StringBuilder order = new StringBuilder();
        CompletableFuture<String> done = new CompletableFuture<>();
        try (EventLoop loop = new EventLoop()) {
            loop.execute(() -> {
                loop.execute(() -> {
                    order.append('c');
                    loop.executeFirst(() -> order.append('d'));
                });
                loop.execute(() -> done.complete(order.toString()));
                loop.executeFirst(() -> order.append('a'));
                loop.executeFirst(() -> order.append('b'));
            });

            assertEquals("abcd", done.join());
        }
    }
}
