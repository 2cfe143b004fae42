package radio.trellis.drats.internal.osgi;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.common.Endpoint;
import radio.trellis.api.connection.Address;
import radio.trellis.api.connection.AllowList;
import radio.trellis.api.position.Fix;
import radio.trellis.drats.internal.Settings;
import radio.trellis.drats.internal.link.LinkSettings;
import radio.trellis.drats.internal.link.RadioSettings;
import radio.trellis.drats.internal.position.Positions;
import radio.trellis.drats.internal.transfer.Folders;
import radio.trellis.drats.internal.transfer.Transfers;
import radio.trellis.drats.internal.wire.Ddt2Frame;

/**
 * Makes settings of the two sections.
 *
 * @param folder where files are kept
 * @param version the plugin's
 */
public record SectionReader(Callsign nodeCall, Path folder, String version) {
    private static final String NODE_SYMBOL = "/n";

    public Settings read(Optional<StationConfig> station, Optional<RatflectorConfig> ratflector) {
        Callsign call =
                station.flatMap(config -> Callsign.tryParse(config.call())).orElse(nodeCall);
        LinkSettings links = new LinkSettings(
                station.map(config -> radio(call, config)).orElse(RadioSettings.defaults(call)),
                station.map(config -> List.of(config.ports())).orElse(List.of()),
                station.map(config -> List.of(config.rawPorts())).orElse(List.of()),
                station.filter(config -> !config.device().isEmpty())
                        .map(config ->
                                Address.of(Address.SERIAL, config.device()).with("speed", config.speed())),
                station.filter(config -> !config.ratflector().isEmpty())
                        .map(config -> new LinkSettings.Upstream(
                                Endpoint.parse(config.ratflector()), call.toString(), config.ratflectorPassword())),
                ratflector.map(SectionReader::ratflector));
        return new Settings(links, station.map(config -> station(call, config)));
    }

    static Optional<Fix> position(String name, List<String> degrees) {
        if (degrees.isEmpty()) {
            return Optional.empty();
        }
        if (degrees.size() != 2 || !degrees.stream().allMatch(number -> number.matches("[-+]?\\d{1,3}(\\.\\d+)?"))) {
            throw new IllegalArgumentException(
                    "a position is a latitude and a longitude in degrees, such as 45.52, -122.68");
        }
        return Optional.of(
                new Fix(name, Double.parseDouble(degrees.get(0)), Double.parseDouble(degrees.get(1)), NODE_SYMBOL, ""));
    }

    private Settings.Station station(Callsign call, StationConfig config) {
        String name = Ddt2Frame.parseName(call.toString());
        return new Settings.Station(
                config.status(),
                version,
                new Transfers.Settings(
                        name, new Folders(folder, config.maxReceived()), config.maxFile(), config.blockSize()),
                new Positions.Settings(
                        call,
                        position(name, List.of(config.position())),
                        List.of(config.toAprs()),
                        List.of(config.fromAprs()),
                        calls(config.aprsVia())));
    }

    private static RadioSettings radio(Callsign call, StationConfig config) {
        return new RadioSettings(
                call,
                calls(config.via()),
                Math.min(config.paclen(), config.tncBuffer()),
                config.tncBuffer(),
                config.compact());
    }

    private static LinkSettings.Ratflector ratflector(RatflectorConfig config) {
        return new LinkSettings.Ratflector(
                Endpoint.parse(config.listen()),
                config.login(),
                AllowList.parse(List.of(config.allow())),
                List.of(config.ports()),
                config.bridgeDevice(),
                config.bridgeRatflector());
    }

    private static List<Callsign> calls(String[] typed) {
        return Stream.of(typed).map(Callsign::parse).toList();
    }
}
