# Change a threshold for one run with --set NAME=VALUE. To change more, copy this out: monitor packs px4 -o mine.yaml
monitor: px4
description: PX4 vehicles, from telemetry and ULog logs.
import: [pack_common]

step: {inputs: all, every: 1s}

constants:
  LOW_CHARGE: 15.0            # %
  LOW_CELL: 3.3               # V
  CELLS: 0                    # in series; 0 to take the count from the log
  BATTERY_TIME: 2s            # so that a burst of throttle is no alarm
  LOW_SUPPLY: 4.6             # V
  RATIO_LIMIT: 1.0
  RATIO_WARNING_TIME: 2s
  RATIO_ERROR_TIME: 5s
  SATELLITES_WARNING: 6
  SATELLITES_ERROR: 5
  HDOP_WARNING: 3.0
  HDOP_ERROR: 10.0
  VIBRATION_WARNING: 4.905    # m/s/s
  VIBRATION_ERROR: 9.81       # m/s/s
  VIBRATION_TIME: 10s         # over which it is averaged, since peaks are normal
  SETTLE_TIME: 1s             # how long a sensor must read badly
  REST_TIME: 10s              # how long it must read well to end an episode
  RADIO_WARNING_TIME: 500ms
  RADIO_ERROR_TIME: 5s
  TRACKING_WARNING: 5.0       # degrees
  TRACKING_ERROR: 10.0        # degrees
  TRACKING_TIME: 250ms
  RESPONSE_LAG: 250ms         # how far a healthy vehicle may trail its demand
  BALANCE_WARNING: 75.0       # thousandths of full thrust
  BALANCE_ERROR: 150.0
  BALANCE_TIME: 10s
  TILT_LIMIT: 60.0            # degrees
  TILT_TIME: 300ms
  END_HEIGHT: 5.0             # m
  LONGEST_GAP: 5s

# Firmware renames fields, so a list gives alternatives: the first that the log defines is used.
inputs:
  armed:
    type: bool
    default: false
    mavlink: HEARTBEAT.base_mode & MAV_MODE_FLAG_SAFETY_ARMED != 0
    ulog: vehicle_status.arming_state == 2
  landed:
    type: bool
    default: false
    mavlink: EXTENDED_SYS_STATE.landed_state == MAV_LANDED_STATE_ON_GROUND
    ulog: vehicle_land_detected.landed
  multirotor:
    type: bool
    mavlink: HEARTBEAT.type in [MAV_TYPE_QUADROTOR, MAV_TYPE_HEXAROTOR, MAV_TYPE_OCTOROTOR]
    ulog:
      - vehicle_status.vehicle_type == 1 and not is_vtol
      - vehicle_status.is_rotary_wing and not is_vtol
  # In any mode but Acro.
  levelling:
    type: bool
    mavlink: (HEARTBEAT.custom_mode >> 16) & 255 != 5
    ulog: vehicle_status.nav_state != 10
  height:
    type: double
    unit: m
    mavlink: GLOBAL_POSITION_INT.relative_alt / 1000.0
    ulog: -vehicle_local_position.z
  attitude:
    type: float[4]
    mavlink: '[ATTITUDE_QUATERNION.q1, q2, q3, q4]'
    ulog: vehicle_attitude.q
  # Telemetry samples the demand too seldom to compare.
  demand:
    type: float[4]
    ulog: vehicle_attitude_setpoint.q_d
  # A lower reading is USB power or a missing sensor.
  volts:
    type: double
    unit: V
    mavlink: SYS_STATUS.voltage_battery / 1000.0 where 6000 < voltage_battery < 65535
    ulog: battery_status.voltage_v where voltage_v > 2.5
  charge:
    type: double
    unit: "%"
    mavlink: SYS_STATUS.battery_remaining where battery_remaining >= 0 and 6000 < voltage_battery < 65535
    ulog: battery_status.remaining * 100.0 where remaining >= 0 and voltage_v > 2.5
  cells:
    type: int32
    default: 0
    ulog: battery_status.cell_count
  # 0 is none, 1 low, 2 critical, 3 an emergency and 4 failed.
  battery_warning:
    type: uint8
    mavlink: BATTERY_STATUS.charge_state - 1 where id == 0 and 1 <= charge_state <= 5
    ulog: battery_status.warning where warning <= 4 and voltage_v > 2.5
  supply:
    type: double
    unit: V
    mavlink: POWER_STATUS.Vcc / 1000.0 where Vcc > 1000
    ulog:
      - system_power.voltage5v_v where voltage5v_v > 1
      - system_power.voltage5V_v where voltage5V_v > 1
  has_fix:
    type: bool
    mavlink: GPS_RAW_INT.fix_type >= GPS_FIX_TYPE_3D_FIX
    ulog:
      - vehicle_gps_position.fix_type >= 3
      - sensor_gps.fix_type >= 3
  satellites:
    type: uint8
    mavlink: GPS_RAW_INT.satellites_visible where satellites_visible != 255
    ulog:
      - vehicle_gps_position.satellites_used
      - sensor_gps.satellites_used
  hdop:
    type: double
    default: 0.0
    mavlink: GPS_RAW_INT.eph / 100.0 where eph != 65535
    ulog:
      - vehicle_gps_position.hdop
      - sensor_gps.hdop
  # Velocity, position, height and heading. One that is not in use is NaN.
  test_ratios:
    type: float[4]
    mavlink: '[ESTIMATOR_STATUS.vel_ratio, pos_horiz_ratio, pos_vert_ratio, mag_ratio]'
    ulog:
      - '[estimator_status.vel_test_ratio, pos_test_ratio, hgt_test_ratio, hdg_test_ratio]'
      - '[estimator_status.vel_test_ratio, pos_test_ratio, hgt_test_ratio, mag_test_ratio]'
  # Older firmware gave this field in m/s, and lacks the coning metric. Its logs then say no-data.
  vibration:
    type: double
    unit: m/s/s
    mavlink: VIBRATION.vibration_z
    ulog: vehicle_imu_status.accel_vibration_metric where delta_angle_coning_metric >= 0
  # In thousandths of full thrust.
  motors:
    type: double[4]
    ulog: '[actuator_motors.control[0] * 1000, control[1] * 1000, control[2] * 1000, control[3] * 1000]'
  outputs:
    type: float[8]
    mavlink: >-
      [SERVO_OUTPUT_RAW.servo1_raw, servo2_raw, servo3_raw, servo4_raw, servo5_raw, servo6_raw, servo7_raw, servo8_raw]
      where port == 0
    ulog: array(actuator_outputs.output[i] for i in 0..8) where instance == 0
  aux_outputs:
    type: float[8]
    default: "[0, 0, 0, 0, 0, 0, 0, 0]"
    mavlink: >-
      [SERVO_OUTPUT_RAW.servo1_raw, servo2_raw, servo3_raw, servo4_raw, servo5_raw, servo6_raw, servo7_raw, servo8_raw]
      where port == 1
    ulog: array(actuator_outputs.output[i] for i in 0..8) where instance == 1
  radio_is_lost:
    type: bool
    mavlink: >-
      SYS_STATUS.onboard_control_sensors_health & MAV_SYS_STATUS_SENSOR_RC_RECEIVER == 0
      where onboard_control_sensors_enabled & MAV_SYS_STATUS_SENSOR_RC_RECEIVER != 0
    ulog:
      - failsafe_flags.manual_control_signal_lost
      - vehicle_status.rc_signal_lost
  in_failsafe:
    type: bool
    mavlink: HEARTBEAT.system_status in [MAV_STATE_CRITICAL, MAV_STATE_EMERGENCY]
    ulog: vehicle_status.failsafe
  error_level:
    type: uint8
    mavlink: STATUSTEXT.severity where severity <= MAV_SEVERITY_ERROR
    ulog: logged.level where level <= 3

streams:
  # A log that never says whether the vehicle is armed is checked from 5 s on.
  active: if seen(armed) then armed else time > 5s
  airborne: active and not landed
  cell:
    unit: V
    is: cell_voltage(volts, if CELLS > 0 then CELLS else cells)
  shaking:
    unit: m/s/s
    is: smoothed(vibration, VIBRATION_TIME)
  # A vehicle that never had a fix is working without GPS.
  needs_gps: active and once(has_fix)
  rejecting: active and any(test_ratios[i] > RATIO_LIMIT for i in 0..4)
  # A vehicle that never had a radio is flying without one.
  radio_is_missed: active and radio_is_lost and once(not radio_is_lost)
  tilt:
    unit: deg
    is: degrees(acos(clamp(1.0 - 2.0 * (attitude[1] * attitude[1] + attitude[2] * attitude[2]), -1.0, 1.0)))
  off_demand:
    unit: deg
    is: >-
      max(tracking_error(lean_north(attitude), lean_north(demand), RESPONSE_LAG),
      tracking_error(lean_east(attitude), lean_east(demand), RESPONSE_LAG))
  # An output that has never been above zero is not connected.
  output_is_off: >-
    any(outputs[i] == 0 and once(outputs[i] > 0) or aux_outputs[i] == 0 and once(aux_outputs[i] > 0) for i in 0..8)
  # Silence means nothing in a log that has not been giving the attitude.
  streaming: active and time_since(step == 0 or not active) > age(attitude)
  lifting: airborne and multirotor
  imbalance:
    unit: per mille
    is: restart(spread(motors, BALANCE_TIME), not lifting)

nodes:
  lean_north:
    params: {q: "float[4]"}
    returns: degrees(asin(clamp(-2.0 * double(q[1] * q[3] + q[0] * q[2]), -1.0, 1.0)))
  lean_east:
    params: {q: "float[4]"}
    returns: degrees(asin(clamp(2.0 * double(q[0] * q[1] - q[2] * q[3]), -1.0, 1.0)))

triggers:
  battery_low:
    id: BAT-1
    text: >-
      The battery had little charge left while armed. Source: PX4's default BAT_LOW_THR.
    when: held(active and charge < LOW_CHARGE and once(charge > 0), BATTERY_TIME)
    args: [charge]
    severity: warning
  cell_voltage_low:
    id: BAT-2
    text: >-
      The battery's cells sagged to a critical voltage. Source: PX4's flight-review-rs, battery_brownout.
    when: active and persists(active and cell < LOW_CELL, BATTERY_TIME, REST_TIME)
    args: [cell, volts]
    severity: error
  battery_failsafe:
    id: BAT-3
    text: >-
      The vehicle reported a low or failed battery. Source: the vehicle's own setting.
    when: active and battery_warning > 0
    args: [battery_warning]
    severity: error
  supply_low:
    id: PWR-1
    text: >-
      The flight controller's 5 V supply was low. Source: ArduPilot's LogAnalyzer, TestVCC.
    when: held(active and supply < LOW_SUPPLY, SETTLE_TIME)
    args: [supply]
    severity: warning
  estimator_doubtful:
    id: EST-1
    text: >-
      The estimator rejected a sensor. Source: PX4's flight-review-rs, ekf_failure.
    when: held(rejecting, RATIO_WARNING_TIME)
    args: [test_ratios]
    severity: warning
  estimator_failing:
    id: EST-2
    text: >-
      The estimator rejected a sensor for long. Source: PX4's flight-review-rs, ekf_failure.
    when: held(rejecting, RATIO_ERROR_TIME)
    args: [test_ratios]
    severity: error
  gps_weak:
    id: GPS-1
    text: >-
      GPS had few satellites, or badly placed ones. Source: ArduPilot's LogAnalyzer, TestGPSGlitch.
    when: held(needs_gps and (satellites < SATELLITES_WARNING or hdop > HDOP_WARNING), SETTLE_TIME)
    args: [satellites, hdop]
    severity: warning
  gps_lost:
    id: GPS-2
    text: >-
      GPS lost its fix, or had too poor a one to use. Source: ArduPilot's LogAnalyzer, TestGPSGlitch.
    when: held(needs_gps and (not has_fix or satellites < SATELLITES_ERROR or hdop > HDOP_ERROR), SETTLE_TIME)
    args: [satellites, hdop]
    severity: error
  gps_absent:
    id: GPS-3
    text: >-
      The vehicle was armed before GPS had ever had a fix. Source: this pack's own choice.
    when: held(active and not once(has_fix), 10s)
    args: [satellites]
    severity: info
  vibration_high:
    id: VIB-1
    text: >-
      Vibration was high enough that it may disturb the estimator. Source: the bands of PX4 Flight Review's vibration plot.
    when: active and persists(active and shaking > VIBRATION_WARNING, VIBRATION_TIME / 2, REST_TIME)
    args: [shaking]
    severity: warning
  vibration_severe:
    id: VIB-2
    text: >-
      Vibration was high enough that it is likely to disturb the estimator. Source: the bands of PX4 Flight Review's
      vibration plot.
    when: active and persists(active and shaking > VIBRATION_ERROR, VIBRATION_TIME / 2, REST_TIME)
    args: [shaking]
    severity: error
  radio_dropout:
    id: RC-1
    text: >-
      Radio control was lost. Source: PX4's flight-review-rs, rc_loss.
    when: held(radio_is_missed, RADIO_WARNING_TIME)
    severity: warning
  radio_lost:
    id: RC-2
    text: >-
      Radio control was lost for long. Source: PX4's flight-review-rs, rc_loss.
    when: held(radio_is_missed, RADIO_ERROR_TIME)
    severity: error
  attitude_lagging:
    id: ATT-1
    text: >-
      The attitude strayed from its demand. Source: dronekit-la's attitude control analyzer.
    when: held(airborne and levelling and multirotor and off_demand > TRACKING_WARNING, TRACKING_TIME)
    args: [off_demand]
    severity: warning
  attitude_lost:
    id: ATT-2
    text: >-
      The attitude strayed far from its demand. Source: dronekit-la's attitude control analyzer.
    when: held(airborne and levelling and multirotor and off_demand > TRACKING_ERROR, TRACKING_TIME)
    args: [off_demand]
    severity: error
  lean_excessive:
    id: ATT-3
    text: >-
      A multirotor tipped over. Source: PX4's defaults for FD_FAIL_R and FD_FAIL_R_TTRI.
    when: held(airborne and levelling and multirotor and tilt > TILT_LIMIT, TILT_TIME)
    args: [tilt]
    severity: critical
  motors_uneven:
    id: MOT-1
    text: >-
      One motor worked harder than another for long, as with a twisted arm or a load off centre. Source: ArduPilot's
      LogAnalyzer, TestMotorBalance.
    when: lifting and persists(lifting and imbalance > BALANCE_WARNING, BALANCE_TIME, REST_TIME)
    args: [imbalance]
    severity: warning
  motors_unbalanced:
    id: MOT-2
    text: >-
      One motor worked much harder than another for long. Source: ArduPilot's LogAnalyzer, TestMotorBalance.
    when: lifting and persists(lifting and imbalance > BALANCE_ERROR, BALANCE_TIME, REST_TIME)
    args: [imbalance]
    severity: error
  motor_stopped:
    id: MOT-3
    text: >-
      An output of a multirotor fell to zero in the air. Source: PX4's flight-review-rs, motor_failure.
    when: held(airborne and multirotor and output_is_off, TRACKING_TIME)
    severity: critical
  failsafe:
    id: SYS-1
    text: >-
      The vehicle was in a failsafe. Source: the vehicle's own setting.
    when: active and in_failsafe
    severity: error
  vehicle_error:
    id: SYS-2
    text: >-
      The vehicle reported an error while armed. Source: PX4's own log levels.
    when: active and fresh(error_level)
    args: [error_level]
    severity: warning
  data_gap:
    id: LOG-1
    text: >-
      Nothing was heard from an armed vehicle, so the other rules were blind. Source: this pack's own choice.
    when: streaming and min(age(attitude), age(armed)) > LONGEST_GAP
    severity: warning
  ends_in_air:
    id: LOG-2
    text: >-
      The log ends with the vehicle armed and in the air, as after a loss of power. Source: dronekit-la's truncated log
      analyzer.
    when: at_end and airborne and height > END_HEIGHT
    args: [height]
    severity: error

examples:
  everything_at_its_limit:
    records:
      - {time: 0s, armed: true, volts: 12.6, charge: 15, supply: 4.6, has_fix: true, satellites: 6, hdop: 3,
        vibration: 4.9, in_failsafe: false, radio_is_lost: false, battery_warning: 0, test_ratios: "[1, 1, 1, 1]",
        multirotor: true, levelling: true, attitude: "[0.9992, 0.04, 0, 0]", demand: "[1, 0, 0, 0]",
        motors: "[500, 575, 500, 500]", outputs: "[1, 1, 1, 1, 0, 0, 0, 0]", height: 20}
      - {time: 4s, armed: true, volts: 9.91}
      - {time: 8s, armed: true}
      - {time: 12s, armed: true, height: 5}
    clear: [battery_low, cell_voltage_low, battery_failsafe, supply_low, estimator_doubtful, estimator_failing, gps_weak,
      gps_lost, gps_absent, vibration_high, vibration_severe, radio_dropout, radio_lost, attitude_lagging,
      attitude_lost, lean_excessive, motors_uneven, motors_unbalanced, motor_stopped, failsafe, vehicle_error,
      data_gap, ends_in_air]
  battery_runs_down:
    records:
      - {time: 0s, armed: true, volts: 12.6, charge: 90, supply: 5}
      - {time: 1s, volts: 9.8, charge: 14, supply: 4.5}
      - {time: 4s, battery_warning: 1}
    fires: {battery_low: [3s], cell_voltage_low: [3s], supply_low: [2s], battery_failsafe: [4s]}
  a_flat_battery_on_the_bench_is_no_alarm:
    records:
      - {time: 0s, armed: false, volts: 9, charge: 5, supply: 4.4}
      - {time: 4s, battery_warning: 1}
    clear: [battery_low, cell_voltage_low, supply_low, battery_failsafe]
  shaken_until_the_estimator_fails:
    records:
      - {time: 0s, armed: true, vibration: 10, test_ratios: "[1.1, 0, 0, 0]"}
      - {time: 6s, armed: true}
    fires: {vibration_high: [5s], vibration_severe: [5s], estimator_doubtful: [2s], estimator_failing: [5s]}
  gps_comes_late_and_fades:
    records:
      - {time: 0s, armed: true, has_fix: false, satellites: 0}
      - {time: 11s, has_fix: true, satellites: 5}
      - {time: 13s, has_fix: false}
      - {time: 15s, satellites: 0}
    fires: {gps_absent: [10s], gps_weak: [12s], gps_lost: [14s]}
  radio_is_lost:
    records:
      - {time: 0s, armed: true, radio_is_lost: false}
      - {time: 1s, radio_is_lost: true, in_failsafe: true}
      - {time: 7s, armed: true}
    fires: {radio_dropout: [2s], radio_lost: [6s], failsafe: [1s]}
  a_motor_weakens:
    records:
      - {time: 0s, armed: true, multirotor: true, motors: "[500, 700, 500, 500]"}
      - {time: 11s, armed: true}
    fires: {motors_uneven: [10s], motors_unbalanced: [10s]}
  a_motor_stops_and_it_flips:
    records:
      - {time: 0s, armed: true, multirotor: true, levelling: true, outputs: "[9, 9, 9, 9, 0, 0, 0, 0]",
        demand: "[1, 0, 0, 0]"}
      - {time: 1s, "outputs[2]": 0, attitude: "[0.7071, 0.7071, 0, 0]"}
      - {time: 3s, error_level: 2}
    fires: {motor_stopped: [2s], attitude_lagging: [2s], attitude_lost: [2s], lean_excessive: [2s], vehicle_error: [3s]}
  the_log_falters_and_ends_in_the_air:
    records:
      - {time: 0s, armed: true}
      - {time: 1s, attitude: "[1, 0, 0, 0]", height: 30}
      - {time: 8s, armed: true}
    fires: {data_gap: [7s], ends_in_air: [8s]}
