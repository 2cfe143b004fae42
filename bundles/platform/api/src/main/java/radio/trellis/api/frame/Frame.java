package radio.trellis.api.frame;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.common.MalformedException;

/**
 * An AX.25 frame without its FCS. Only the addresses are taken apart here, since the length of the control field
 * depends on the link: see {@link Control}.
 *
 * @param destinationBits the C bit and the two reserved bits of the destination, in place, so that a repeated frame
 *     keeps them
 * @param sourceBits the same of the source
 * @param body everything after the addresses: control, PID and information
 */
public record Frame(
        Callsign destination, Callsign source, List<Hop> path, int destinationBits, int sourceBits, Bytes body) {
    public static final int MAX_HOPS = 8;

    private static final int TOP_BIT = 0x80;
    private static final int FLAG_BITS = TOP_BIT | AddressField.RESERVED;
    private static final int LAST_ADDRESS = 0x01;
    private static final int UI = 0x03;
    private static final int POLL = 0x10;

    public Frame {
        if (path.size() > MAX_HOPS) {
            throw new IllegalArgumentException("a path has at most " + MAX_HOPS + " digipeaters");
        }
        if (body.isEmpty()) {
            throw new IllegalArgumentException("a frame needs a control field");
        }
        path = List.copyOf(path);
    }

    public static Frame command(Callsign destination, Callsign source, List<Hop> path, Bytes body) {
        return new Frame(destination, source, path, FLAG_BITS, AddressField.RESERVED, body);
    }

    public static Frame response(Callsign destination, Callsign source, List<Hop> path, Bytes body) {
        return new Frame(destination, source, path, AddressField.RESERVED, FLAG_BITS, body);
    }

    public static Frame ui(Callsign destination, Callsign source, List<Hop> path, int pid, Bytes information) {
        return command(destination, source, path, Bytes.of(UI, pid).concat(information));
    }

    public static Frame decode(Bytes bytes) throws MalformedException {
        Callsign destination = AddressField.read(bytes, 0);
        Callsign source = AddressField.read(bytes, AddressField.LENGTH);
        int destinationBits = bytes.at(AddressField.LENGTH - 1);
        if ((destinationBits & LAST_ADDRESS) != 0) {
            throw new MalformedException("no source address");
        }
        int end = 2 * AddressField.LENGTH;
        int sourceBits = bytes.at(end - 1);
        List<Hop> path = new ArrayList<>();
        while ((bytes.at(end - 1) & LAST_ADDRESS) == 0) {
            if (path.size() == MAX_HOPS) {
                throw new MalformedException("more than " + MAX_HOPS + " digipeaters");
            }
            Callsign call = AddressField.read(bytes, end);
            end += AddressField.LENGTH;
            path.add(new Hop(call, (bytes.at(end - 1) & TOP_BIT) != 0));
        }
        if (end == bytes.length()) {
            throw new MalformedException("no control field");
        }
        return new Frame(
                destination, source, path, destinationBits & FLAG_BITS, sourceBits & FLAG_BITS, bytes.slice(end));
    }

    public Bytes encode() {
        ByteBuffer out = ByteBuffer.allocate((2 + path.size()) * AddressField.LENGTH);
        AddressField.write(out, destination, destinationBits);
        AddressField.write(out, source, sourceBits | (path.isEmpty() ? LAST_ADDRESS : 0));
        for (int i = 0; i < path.size(); i++) {
            Hop hop = path.get(i);
            int flags = hop.repeated() ? FLAG_BITS : AddressField.RESERVED;
            AddressField.write(out, hop.call(), flags | (i == path.size() - 1 ? LAST_ADDRESS : 0));
        }
        return Bytes.copyOf(out.array()).concat(body);
    }

    /** A frame from before version 2.0, or from many APRS stations, is neither a command nor a response. */
    public boolean isCommand() {
        return (destinationBits & TOP_BIT) > (sourceBits & TOP_BIT);
    }

    public boolean isResponse() {
        return (destinationBits & TOP_BIT) < (sourceBits & TOP_BIT);
    }

    /** Whether this is a UI frame with a PID, so that {@link #uiPid()} and {@link #uiInformation()} apply. */
    public boolean isUi() {
        return (body.at(0) & ~POLL) == UI && body.length() >= 2;
    }

    public int uiPid() {
        return body.at(1);
    }

    public Bytes uiInformation() {
        return body.slice(2);
    }

    /** The index of the first digipeater that has not repeated the frame, or -1 once the frame has arrived. */
    public int nextHop() {
        for (int i = 0; i < path.size(); i++) {
            if (!path.get(i).repeated()) {
                return i;
            }
        }
        return -1;
    }

    /** The digipeaters that have repeated the frame, in order. */
    public List<Callsign> repeatedBy() {
        int turn = nextHop();
        Callsign[] calls = new Callsign[turn < 0 ? path.size() : turn];
        for (int i = 0; i < calls.length; i++) {
            calls[i] = path.get(i).call();
        }
        return List.of(calls);
    }

    /** The digipeaters that an answer goes through. */
    public List<Callsign> returnPath() {
        List<Callsign> calls = new ArrayList<>();
        path.forEach(hop -> calls.add(0, hop.call()));
        return List.copyOf(calls);
    }

    public Frame withPath(List<Hop> newPath) {
        return new Frame(destination, source, newPath, destinationBits, sourceBits, body);
    }

    /** The addresses as a TNC-2 shows them: {@code N0SRC>APRS,N0DIG*,WIDE2-1}. */
    public String header() {
        int lastRepeated = -1;
        for (int i = 0; i < path.size(); i++) {
            lastRepeated = path.get(i).repeated() ? i : lastRepeated;
        }
        StringBuilder text = new StringBuilder().append(source).append('>').append(destination);
        for (int i = 0; i < path.size(); i++) {
            text.append(',').append(path.get(i).call()).append(i == lastRepeated ? "*" : "");
        }
        return text.toString();
    }

    @Override
    public String toString() {
        return header() + " " + body;
    }
}
