package radio.trellis.transfer.internal.serve;

import java.io.IOException;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.common.MalformedException;
import radio.trellis.api.service.Scope;
import radio.trellis.api.service.State;
import radio.trellis.api.text.AirText;
import radio.trellis.cosi.ber.Ber;
import radio.trellis.cosi.ros.OperationException;
import radio.trellis.transfer.internal.rtp.Partial;
import radio.trellis.transfer.internal.rtp.Rtp;
import radio.trellis.transfer.internal.rtp.Summary;

/** What one association's caller is sending: the object of its latest put, which arrives as a session activity. */
final class Uploads {
    private static final Logger LOG = LoggerFactory.getLogger(Uploads.class);
    private static final long NO_ACTIVITY = -1;

    private record Upload(String name, Summary summary, Partial partial) {}

    private final Scope scope;
    private final Holdings holdings;
    private final Optional<Callsign> station;
    private @Nullable Upload upload;

    /** Where the next block goes. */
    private long position = NO_ACTIVITY;

    Uploads(Scope scope, Holdings holdings, Optional<Callsign> station) {
        this.scope = scope;
        this.holdings = holdings;
        this.station = station;
    }

    State save() {
        return upload == null
                ? State.part()
                : State.part()
                        .put("name", upload.name())
                        .put("size", upload.summary().size())
                        .put("hash", upload.summary().hash())
                        .put("position", position);
    }

    void restore(State saved) {
        try {
            if (saved.has("name")) {
                upload = find(saved.getString("name"), new Summary(saved.getLong("size"), saved.getBytes("hash")));
                position = saved.getLong("position");
            }
        } catch (IOException e) {
            LOG.warn("Cannot take over an upload: {}", e.toString());
        }
    }

    /** Answers with the last checkpoint that is on disk; or with NULL if the whole object is. */
    Ber put(String name, Summary summary) throws OperationException, IOException {
        forget();
        if (!holdings.shelf(name, station).wants(name, summary)) {
            return Ber.NULL;
        }
        Upload found = find(name, summary);
        found.partial().makeRoom(holdings.access().maxAreaSize());
        long held = found.partial().held();
        if (held >= summary.size()) {
            store(found);
            return Ber.NULL;
        }
        upload = found;
        return Ber.integer(summary.checkpointWithin(held));
    }

    void begin(Bytes activity, int checkpoint) {
        position = upload != null && upload.summary().activity().equals(activity)
                ? checkpoint * upload.summary().stride()
                : NO_ACTIVITY;
    }

    /** The last block is answered only once the object is checked and stored. */
    Ber write(Bytes block) throws OperationException, IOException, MalformedException {
        Upload current = upload;
        long offset = position;
        if (current == null || offset == NO_ACTIVITY) {
            throw new OperationException(Rtp.TRY_LATER, "no put's activity is under way");
        }
        // The blocks that are behind one that fails must not take its place.
        forget();
        current.partial().write(offset, block);
        scope.counter("bytes received").add(block.length());
        if (offset + block.length() == current.summary().size()) {
            store(current);
        } else {
            upload = current;
            position = offset + block.length();
        }
        return Ber.NULL;
    }

    /** Puts all before a checkpoint on disk. */
    void secure(int checkpoint) throws IOException, MalformedException {
        if (upload != null) {
            if (position != checkpoint * upload.summary().stride()) {
                throw new MalformedException("checkpoint " + checkpoint + " is out of place");
            }
            upload.partial().secure();
        }
    }

    void forget() {
        upload = null;
        position = NO_ACTIVITY;
    }

    private Upload find(String name, Summary summary) throws IOException {
        String source = station.map(Callsign::toString).orElse("") + " " + name;
        return new Upload(name, summary, new Partial(holdings.arriving(), source, summary));
    }

    private void store(Upload whole) throws OperationException, IOException {
        try {
            holdings.shelf(whole.name(), station)
                    .store(whole.name(), whole.summary(), whole.partial().checked());
        } catch (OperationException e) {
            if (e.code() != Rtp.TRY_LATER) {
                whole.partial().discard();
            }
            throw e;
        }
        whole.partial().discard();
        scope.counter("objects received").increment();
        scope.clearTrouble();
        LOG.info(
                "Received {} from {}",
                AirText.display(whole.name()),
                station.map(Callsign::toString).orElse("a caller"));
    }
}
